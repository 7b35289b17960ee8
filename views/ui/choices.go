package ui

import (
	"strings"

	"stratos/internal/support/money"
)

// Currencies is the choice of a shop's currency.
var Currencies = currencies()

func currencies() (choices []Choice) {
	for _, code := range money.Currencies() {
		label := code
		if symbol := money.Currency(code).Symbol(); symbol != code {
			label += " (" + symbol + ")"
		}
		choices = append(choices, Choice{code, label})
	}
	return choices
}

// Timezones has a zone for most places. With scripts, the browser adds all that
// it knows, and the server takes any.
var Timezones = timezones(`UTC
	Africa/Cairo Africa/Casablanca Africa/Johannesburg Africa/Lagos Africa/Nairobi
	America/Anchorage America/Argentina/Buenos_Aires America/Bogota America/Chicago America/Denver America/Halifax
	America/Lima America/Los_Angeles America/Mexico_City America/New_York America/Phoenix America/Santiago
	America/Sao_Paulo America/St_Johns America/Toronto America/Vancouver
	Asia/Bangkok Asia/Dhaka Asia/Dubai Asia/Hong_Kong Asia/Jakarta Asia/Jerusalem Asia/Karachi Asia/Kathmandu
	Asia/Kolkata Asia/Kuwait Asia/Manila Asia/Riyadh Asia/Seoul Asia/Shanghai Asia/Singapore Asia/Tehran Asia/Tokyo
	Australia/Adelaide Australia/Brisbane Australia/Perth Australia/Sydney
	Europe/Amsterdam Europe/Athens Europe/Berlin Europe/Dublin Europe/Helsinki Europe/Istanbul Europe/Kyiv Europe/Lisbon
	Europe/London Europe/Madrid Europe/Moscow Europe/Paris Europe/Rome Europe/Stockholm Europe/Warsaw Europe/Zurich
	Pacific/Auckland Pacific/Honolulu`)

func timezones(names string) (choices []Choice) {
	for name := range strings.FieldsSeq(names) {
		choices = append(choices, Choice{name, strings.ReplaceAll(name, "_", " ")})
	}
	return choices
}
