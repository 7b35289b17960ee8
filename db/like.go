package db

import "strings"

var likeEscaper = strings.NewReplacer(`\`, `\\`, `%`, `\%`, `_`, `\_`)

// Containing is the LIKE pattern for any text that has s in it.
func Containing(s string) string { return "%" + likeEscaper.Replace(s) + "%" }
