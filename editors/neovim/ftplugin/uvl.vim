setlocal comments=:// commentstring=//\ %s autoindent
let b:undo_ftplugin = "setlocal comments< commentstring< autoindent< expandtab< shiftwidth< softtabstop<"

" Indentation is the structure of the tree, so new lines follow the file's own.
let s:step = matchstr(matchstr(getline(1, 200), '^\s\+\S'), '^\s*')
if s:step =~ "\t"
  setlocal noexpandtab shiftwidth=0 softtabstop=0
else
  let &l:shiftwidth = empty(s:step) ? 4 : len(s:step)
  setlocal expandtab softtabstop=-1
endif
