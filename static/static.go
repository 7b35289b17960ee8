// Package static holds the styles, scripts, icons and font, and serves them
// under URLs that change with their contents.
package static

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"net/http"
	"strings"
	"time"
)

//go:embed css js fonts *.svg
var files embed.FS

// Prefix starts every URL that Serve answers.
const Prefix = "/static/"

type asset struct {
	data    []byte
	version string
}

// styles are joined into app.css in this order, so a later file wins over an earlier one.
var styles = []string{
	"css/variables.css",
	"css/base.css",
	"css/utilities.css",
	"css/layout.css",
	"css/buttons.css",
	"css/forms.css",
	"css/cards.css",
	"css/badges.css",
	"css/notices.css",
	"css/tables.css",
	"css/tabs.css",
	"css/lists.css",
	"css/thumbnails.css",
	"css/meters.css",
	"css/empty-state.css",
	"css/dialogs.css",
	"css/changes.css",
	"css/mobile.css",
	"css/copyable.css",
	"css/chips.css",
	"css/products.css",
	"css/plan.css",
	"css/list-row.css",
	"css/auth.css",
	"css/imports.css",
	"css/api.css",
	"css/console.css",
	"css/messages.css",
	"css/charts.css",
	"css/analytics.css",
	"css/storefront.css",
	"css/shop-header.css",
	"css/product-page.css",
	"css/branding.css",
	"css/pricing.css",
}

// scripts are joined into one module, app.js, in this order. A file can use what an earlier one declares, and its
// event handlers run after the earlier one's. Every page also works without scripts.
var scripts = []string{
	"js/events.js",
	"js/thumbnails.js",
	"js/dialogs.js",
	"js/copy.js",
	"js/selection.js",
	"js/timezones.js",
	"js/forms.js",
	"js/uploads.js",
	"js/import-progress.js",
	"js/unsaved.js",
	"js/product-editor.js",
	"js/branding.js",
}

var assets = map[string]asset{
	"app.css":     join(styles...),
	"app.js":      join(scripts...),
	"inter.woff2": join("fonts/inter.woff2"),
	"icons.svg":   join("icons.svg"),
	"logo.svg":    join("logo.svg"),
}

// join makes one asset of embedded files. It panics at start-up if one is missing.
func join(names ...string) asset {
	var data []byte
	for _, name := range names {
		contents, err := files.ReadFile(name)
		if err != nil {
			panic(err)
		}
		data = append(data, contents...)
	}
	return asset{data: data, version: fmt.Sprintf("%.5x", sha256.Sum256(data))}
}

// URL is where a file is served.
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
