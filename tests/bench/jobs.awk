# state:failed elapsed:>=1d reqmem:>100G ngpus:4+, with patterns written for jobs.psv.
BEGIN { FS = "|" }
NR == 1 { print; next }
$3 == "FAILED" && $4 ~ /-/ && $5 ~ /^(250G|1T)$/ && $6 ~ /gres\/gpu=[4-9]/
