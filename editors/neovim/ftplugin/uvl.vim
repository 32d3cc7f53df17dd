setlocal comments=:// commentstring=//\ %s autoindent
let b:undo_ftplugin = "setlocal comments< commentstring< autoindent<"
