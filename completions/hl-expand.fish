# Printed by hl-expand --generate complete-fish; do not edit.
function __hl-expand_groups
    set -l typed (commandline -ct | string replace -r -- '^(--[a-z]+=|-[a-zA-Z])?["\']?' '')
    set -l start (string match -r -- '.*@' $typed); or return
    string join \n -- $start(command hl-expand --list-groups </dev/null 2>/dev/null | sed 's/ .*//; s/^@//; p; s/^[^:]*://')
end
complete -c hl-expand -f
complete -c hl-expand -s f -l file -r -F -d 'read hosts from FILE'
complete -c hl-expand -s e -l expr -x -a '(__hl-expand_groups)' -d 'add the hosts of EXPR, such as \'@gpu&@rack2!n7\''
complete -c hl-expand -s x -l exclude -x -a '(__hl-expand_groups)' -d 'remove the hosts in LIST, @FILE or @GROUP'
complete -c hl-expand -s i -l intersect -x -a '(__hl-expand_groups)' -d 'keep only the hosts in LIST'
complete -c hl-expand -s X -l xor -x -a '(__hl-expand_groups)' -d 'keep the hosts that are on one side only'
complete -c hl-expand -s u -l unique -d 'keep the first occurrence of each host'
complete -c hl-expand -s s -l sort -d 'sort by name, and numbers by value'
complete -c hl-expand -s n -l nth -x -d 'pick hosts by position: 0, 4-7, 2-, -1'
complete -c hl-expand -l limit -x -d 'keep the first N hosts, or with -N the last N'
complete -c hl-expand -l repeat -x -d 'repeat each host: 4, or 36(x2),8 as Slurm has it'
complete -c hl-expand -s c -l count -d 'print the number of hosts'
complete -c hl-expand -l find -x -a '(__hl-expand_groups)' -d 'print the position of each host of LIST'
complete -c hl-expand -l split -x -d 'print the list in N parts, one a line'
complete -c hl-expand -s q -l quiet -d 'print nothing; status 1 if no host is left'
complete -c hl-expand -s O -l format -x -d 'put each host into TEMPLATE, at %s'
complete -c hl-expand -l list-groups -d 'print each group and its hosts'
complete -c hl-expand -s d -l delimiter -x -d 'put TEXT between hosts'
complete -c hl-expand -s 0 -l null -d 'end each host with a NUL byte'
complete -c hl-expand -s l -l lines -d 'treat each line as a list of its own'
complete -c hl-expand -l field -x -d 'read a table whose hosts are in this column'
complete -c hl-expand -l sep -x -d 'split the table\'s rows at CHAR, not at blanks'
complete -c hl-expand -l groups -r -F -d 'read groups from this file or folder'
complete -c hl-expand -l dialect -x -a 'rfc29 flux slurm clustershell' -d 'use rfc29, flux, slurm or clustershell rules'
complete -c hl-expand -l strict -d 'read plain RFC 29 and nothing more'
complete -c hl-expand -s j -l threads -x -d 'use at most N threads'
complete -c hl-expand -l generate -x -a 'man complete-bash complete-zsh complete-fish' -d 'print the man page or a completion script'
complete -c hl-expand -s h -l help -d 'print a short help'
complete -c hl-expand -s V -l version -d 'print the version'
