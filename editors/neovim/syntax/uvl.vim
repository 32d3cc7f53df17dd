if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "uvl"

syntax keyword uvlSection namespace include imports features constraints as
syntax keyword uvlGroup mandatory optional alternative or cardinality Boolean Integer Real String
syntax match uvlGroup /\[[0-9.* ]\+\]/
syntax match uvlOperator /<=>\|=>\|[!&|]/
syntax match uvlFunction /\v<(sum|avg|len|floor|ceil)\ze\s*\(/
syntax match uvlQuoted /"[^"]*"/
syntax match uvlString /\w\@<!'[^']*'/
syntax region uvlAttributes start=/{/ end=/}/ contains=uvlAttributes,uvlQuoted
syntax match uvlComment "//.*"
syntax region uvlComment start="/\*" end="\*/"

highlight default link uvlSection Keyword
highlight default link uvlGroup Type
highlight default link uvlFunction Function
highlight default link uvlString String
highlight default link uvlOperator Operator
highlight default link uvlAttributes PreProc
highlight default link uvlComment Comment
