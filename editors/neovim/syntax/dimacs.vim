if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "dimacs"

syntax match dimacsNegative /-\d\+/
syntax match dimacsEnd /\<0\s*$/
syntax match dimacsComment /^\s*[cC].*/
syntax match dimacsHeader /\v^\s*([pP]\s.*|c\s+(ind|p\s+(show|weight))>|x|w)/

highlight default link dimacsNegative Constant
highlight default link dimacsEnd Delimiter
highlight default link dimacsComment Comment
highlight default link dimacsHeader Keyword
