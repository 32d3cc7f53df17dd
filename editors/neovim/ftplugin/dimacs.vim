setlocal comments=b:c commentstring=c\ %s
let b:undo_ftplugin = "setlocal comments< commentstring<"
