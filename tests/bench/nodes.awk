# state:idle -state:drain freemem:>100G --print nodename, with patterns written for nodes.kv.
/^NodeName=/ { name = substr($1, 10) }
/^   RealMemory=/ { free = substr($3, 9) + 0 }
/^   State=IDLE/ && !/DRAIN/ && free > 102400 { print name }
