setlocal comments=:; commentstring=;\ %s lisp
let b:undo_ftplugin = "setlocal comments< commentstring< lisp<"
