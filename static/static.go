// Package static holds the styles, scripts, icons and font, and serves them
// under addresses that change with their contents.
package static

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"net/http"
	"strings"
	"time"
)

//go:embed css js fonts *.svg
var files embed.FS

// Prefix starts every address that Serve answers.
const Prefix = "/static/"

type asset struct {
	data    []byte
	version string
}

var assets = load()

// load joins each of css and js into one file, in the order of their names.
func load() map[string]asset {
	loaded := make(map[string]asset)
	for name, pattern := range map[string]string{
		"app.css": "css/*.css", "app.js": "js/*.js", "inter.woff2": "fonts/inter.woff2", "icons.svg": "icons.svg", "logo.svg": "logo.svg",
	} {
		var data []byte
		parts, _ := fs.Glob(files, pattern)
		for _, part := range parts {
			contents, _ := files.ReadFile(part) // it was just listed, and is embedded
			data = append(data, contents...)
		}
		loaded[name] = asset{data, fmt.Sprintf("%.5x", sha256.Sum256(data))}
	}
	return loaded
}

// URL is the address of a file.
func URL(name string) string { return Prefix + name + "?v=" + assets[name].version }

// Serve answers a request for a file.
func Serve(w http.ResponseWriter, r *http.Request) {
	name := strings.TrimPrefix(r.URL.Path, Prefix)
	a, ok := assets[name]
	if !ok {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("ETag", `"`+a.version+`"`)
	w.Header().Set("Cache-Control", "public, max-age=86400")
	if r.URL.Query().Get("v") == a.version {
		w.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(a.data))
}
