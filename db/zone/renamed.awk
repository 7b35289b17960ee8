# Lists the old names of time zones, each with its present one. It reads two files of the tz database:
#
#     awk -f renamed.awk zone.tab backward
#
# An old name is a link in "backward" that is not the zone of some country in "zone.tab".

FILENAME ~ /zone\.tab$/ && !/^#/ { current[$3] = 1 }

# A link that ends in "#= NAME" means that name. Its own target may be in another country.
FILENAME ~ /backward$/ && $1 == "Link" { target[$3] = ($4 == "#=") ? $5 : $2 }

END {
    for (name in target) {
        if (name in current || name == "UTC") continue
        # An abbreviation does not say which place is meant: EST links to Panama, not to New York.
        if (name ~ /^([CEMW]ET|[EHM]ST|.ST[0-9].DT)$/) continue
        present = target[name]
        while (present in target && !(present in current)) present = target[present]
        print name "\t" present
    }
}
