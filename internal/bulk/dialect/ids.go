package dialect

import "stratos/internal/bulk/record"

// PlatformID makes another platform's id into a SourceID, which is stored.
func PlatformID(platform, id string) string {
	if id == "" {
		return ""
	}
	return platform + ":" + id
}

// PrefixIDs applies PlatformID to the cells that have ids.
func PrefixIDs(r *record.Record, platform string, keys ...record.Key) {
	for _, key := range keys {
		r.Set(key, PlatformID(platform, r.Get(key)))
	}
}
