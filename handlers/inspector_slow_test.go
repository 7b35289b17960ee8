//go:build slow

package handlers_test

import (
	"strings"
	"testing"

	"stratos/handlers/sitetest"
)

func TestSlowInspectorFindsEachKindOfFlaw(t *testing.T) {
	i := sitetest.New(t).Inspector(sitetest.AllLooks)
	const add = `const add = (tag, properties) => 
		document.querySelector("main").appendChild(Object.assign(document.createElement(tag), properties));`
	for _, c := range []struct{ want, damage string }{
		{"on the console: broken", `console.error("broken")`},
		{"on the console: Uncaught Error: thrown", `add("p", {onclick() { throw new Error("thrown") }}).click()`},
		{"style-src 'self'", `add("p").setAttribute("style", "color: red")`},
		{"script-src 'self'", `add("script", {text: "document.title = 'ran'"})`},
		{"cannot load", `await (await fetch("/static/missing.png")).text();
			while (!performance.getEntriesByName(origin + "/static/missing.png").length)
				await new Promise(requestAnimationFrame)`},
		{"exactly one h1", `add("h1", {textContent: "Another"})`},
		{"at 360 px, light: html scrolls sideways", `add("p", {textContent: "Wide"}).style.width = "400px"`},
		{"at 360 px, light: div.table-wrap scrolls sideways", `add("div", {className: "table-wrap"})
			.append(add("p", {className: "nowrap", textContent: "Wide ".repeat(20)}))`},
		{"axe-core button-name", `add("button")`},
		{"dark: axe-core color-contrast", `document.querySelector("h1").style.color = "#333"`},
	} {
		i.Open("/forgot")
		i.Await("(async () => { " + add + c.damage + "; return [] })()")
		if found := strings.Join(i.Problems("damaged"), "\n"); !strings.Contains(found, c.want) {
			t.Errorf("after %s, want %q among:\n%s", c.damage, c.want, found)
		}
	}
}
