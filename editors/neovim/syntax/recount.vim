if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "recount"

syntax match recountCommand /\v^\s*(\@\S+\s+)?\a+/
syntax match recountOption /\<\a\+=/
syntax match recountString /\v"(\\.|[^"\\])*"/
syntax match recountComment /\v(^|\s)#([xb]\x+[ )])@!.*/

highlight default link recountCommand Keyword
highlight default link recountOption Identifier
highlight default link recountString String
highlight default link recountComment Comment
