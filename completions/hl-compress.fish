# Printed by hl-compress --generate complete-fish; do not edit.
function __hl-compress_groups
    set -l typed (commandline -ct | string replace -r -- '^(--[a-z]+=|-[a-zA-Z])?["\']?' '')
    set -l start (string match -r -- '.*@' $typed); or return
    string join \n -- $start(command hl-compress --list-groups </dev/null 2>/dev/null | sed 's/ .*//; s/^@//; p; s/^[^:]*://')
end
complete -c hl-compress -f
complete -c hl-compress -s f -l file -r -F -d 'read hosts from FILE'
complete -c hl-compress -s e -l expr -x -a '(__hl-compress_groups)' -d 'add the hosts of EXPR, such as \'@gpu&@rack2!n7\''
complete -c hl-compress -s x -l exclude -x -a '(__hl-compress_groups)' -d 'remove the hosts in LIST, @FILE or @GROUP'
complete -c hl-compress -s i -l intersect -x -a '(__hl-compress_groups)' -d 'keep only the hosts in LIST'
complete -c hl-compress -s X -l xor -x -a '(__hl-compress_groups)' -d 'keep the hosts that are on one side only'
complete -c hl-compress -s u -l unique -d 'keep the first occurrence of each host'
complete -c hl-compress -s s -l sort -d 'sort by name, and numbers by value'
complete -c hl-compress -s n -l nth -x -d 'pick hosts by position: 0, 4-7, 2-, -1'
complete -c hl-compress -l limit -x -d 'keep the first N hosts, or with -N the last N'
complete -c hl-compress -l repeat -x -d 'repeat each host: 4, or 36(x2),8 as Slurm has it'
complete -c hl-compress -s c -l count -d 'print the number of hosts'
complete -c hl-compress -l find -x -a '(__hl-compress_groups)' -d 'print the position of each host of LIST'
complete -c hl-compress -l split -x -d 'print the list in N parts, one a line'
complete -c hl-compress -s q -l quiet -d 'print nothing; status 1 if no host is left'
complete -c hl-compress -s O -l format -x -d 'put each host into TEMPLATE, at %s'
complete -c hl-compress -l list-groups -d 'print each group and its hosts'
complete -c hl-compress -l compact -d 'print the set of hosts as a short list'
complete -c hl-compress -s b -l gather -d 'join the hosts whose whole output is the same'
complete -c hl-compress -s l -l lines -d 'treat each line as a list of its own'
complete -c hl-compress -l field -x -d 'read a table whose hosts are in this column'
complete -c hl-compress -l sep -x -d 'split the table\'s rows at CHAR, not at blanks'
complete -c hl-compress -l groups -r -F -d 'read groups from this file or folder'
complete -c hl-compress -l dialect -x -a 'rfc29 flux slurm clustershell' -d 'use rfc29, flux, slurm or clustershell rules'
complete -c hl-compress -l strict -d 'read plain RFC 29 and nothing more'
complete -c hl-compress -s j -l threads -x -d 'use at most N threads'
complete -c hl-compress -l generate -x -a 'man complete-bash complete-zsh complete-fish' -d 'print the man page or a completion script'
complete -c hl-compress -s h -l help -d 'print a short help'
complete -c hl-compress -s V -l version -d 'print the version'
