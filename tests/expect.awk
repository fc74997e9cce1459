# Checks that the lines of the first file occur in the others, in order. Prints the first that does not.
# With -v exact=1 the others may have no further line. Between the lines @exact and @end, no other may come.
function matches(line, pattern,    parts, count, i, position) {
    count = split(pattern, parts, /\.\.\./)
    if (count < 2)
        return (line "") == (pattern "")
    if (substr(line, 1, length(parts[1])) != (parts[1] ""))
        return 0
    line = substr(line, length(parts[1]) + 1)
    for (i = 2; i < count; i++) {
        if (!(position = index(line, parts[i])))
            return 0
        line = substr(line, position + length(parts[i]))
    }
    return substr(line, length(line) - length(parts[count]) + 1) == (parts[count] "")
}

function stop(reason) {
    print reason
    failed = 1
    exit 1
}

{ sub(/ +$/, "") }
FILENAME == ARGV[1] && $0 == "@exact" { block = total + 1; next }
FILENAME == ARGV[1] && $0 == "@end" { block = 0; next }
FILENAME == ARGV[1] { wanted[++total] = $0; follows_at_once[total] = block && total > block; next }
found < total && matches($0, wanted[found + 1]) { found++; next }
found < total && (exact || follows_at_once[found + 1]) { stop(wanted[found + 1] " (found instead: " $0 ")") }
exact { stop("the end (found instead: " $0 ")") }
END {
    if (failed || !total || found < total) {
        if (!failed)
            print wanted[found + 1]
        exit 1
    }
}
