# Commands and flags come from the program's own help, so they match the installed version.

function __recount_commands
    COLUMNS=200 recount --help | string replace -rf '^  recount ([a-z-]+).*  (.*)' '$1\t$2'
end

function __recount_flags
    set -l words (commandline -opc)
    COLUMNS=200 recount $words[2] --help 2>/dev/null | string replace -rf '^  [-a-z, ]{0,4}?(--[a-z-]+).*  (.*)' '$1\t$2'
end

complete -c recount -n __fish_is_first_arg -f -a '(__recount_commands)'
complete -c recount -n 'not __fish_is_first_arg; and string match -q -- "-*" (commandline -ct)' -a '(__recount_flags)'
complete -c recount -l method -x -a 'auto hash exact stac approxmc2 approxmc1 simulate'
complete -c recount -l simd -x -a 'auto off'
complete -c recount -l arithmetic -x -a 'auto rational float'
complete -c recount -l solver -x -a 'auto native cryptominisat'
complete -c recount -l output -x -a 'approxmc competition json'
complete -c recount -l format -x -a 'd4 c2d'
complete -c recount -l project -x -a 'named all'
