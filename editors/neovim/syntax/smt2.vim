if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "smt2"

syntax match smt2Command /\v\(@<=(assert|check-sat|(declare|define|set|get)-[a-z-]+|push|pop|exit|let)>/
syntax keyword smt2Sort Bool BitVec
syntax match smt2Number /\v#x\x+|#b[01]+|<(bv)?\d+>/
syntax region smt2String start=/"/ end=/"/
syntax region smt2Quoted start=/|/ end=/|/
syntax match smt2Comment /;.*/

highlight default link smt2Command Keyword
highlight default link smt2Sort Type
highlight default link smt2Number Number
highlight default link smt2String String
highlight default link smt2Comment Comment
