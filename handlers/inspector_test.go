package handlers_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"stratos/internal/shoptest"
	"stratos/internal/support/text"
)

var screenshots = flag.String("screenshots", "", "a folder for a PNG of every page that is inspected, in every view")

const axePath = "../bin/axe/node_modules/axe-core/axe.min.js"

type view struct {
	width, height int64
	scheme        string
	axe           bool
}

// The scheme changes colours and the width the layout, so axe-core, which is
// slow, meets all of both in two views. The last is the one that a test goes on in.
var views = []view{{360, 740, "light", false}, {360, 740, "dark", true}, {1280, 800, "dark", false}, {1280, 800, "light", true}}

// layoutFlaws lets a product's slides scroll sideways, as they are meant to.
const layoutFlaws = `(async () => {
	await document.fonts.ready;
	const flaws = [], name = (e) => [e.localName, ...e.classList].join(".");
	for (const e of document.querySelectorAll("html, body *:not(.slides, input, textarea, select)")) {
		const scrolls = e === document.documentElement || ["auto", "scroll"].includes(getComputedStyle(e).overflowX);
		if (scrolls && e.scrollWidth > e.clientWidth) flaws.push(name(e) + " scrolls sideways by " + (e.scrollWidth - e.clientWidth) + " px");
	}
	return flaws;
})()`

const documentFlaws = `[
	...performance.getEntriesByType("resource").filter((r) => r.responseStatus >= 400).map((r) => "cannot load " + r.name),
	...document.querySelectorAll("h1").length === 1 ? [] : ["there is not exactly one h1"],
]`

const axeFlaws = `axe.run({resultTypes: ["violations"], preload: false}).then(({violations}) => violations.flatMap((rule) =>
	rule.nodes.filter((node) => ["serious", "critical"].includes(node.impact)).slice(0, 3)
		.map((node) => "axe-core " + rule.id + " at " + node.target + ": " + node.failureSummary.replace(/\s+/g, " "))))`

// inspector is a browser that holds pages to what every page must be.
type inspector struct {
	browser
	axe string
}

func (s *site) inspector() inspector {
	s.t.Helper()
	axe, err := os.ReadFile(axePath)
	if err != nil {
		s.t.Fatalf("%v: run .ci/install", err)
	}
	i := inspector{s.browser(), string(axe)}
	i.show(views[len(views)-1])
	return i
}

// show turns transitions off, or axe-core would measure colours halfway between the schemes.
func (i inspector) show(v view) {
	i.site.t.Helper()
	i.do(chromedp.EmulateViewport(v.width, v.height))
	_, err := chromedp.Call(i.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{
		{Name: "prefers-color-scheme", Value: v.scheme}, {Name: "prefers-reduced-motion", Value: "reduce"},
	}})
	shoptest.Check(i.site.t, err)
	i.until(`innerWidth === %d && matchMedia("(prefers-color-scheme: %s)").matches`, v.width, v.scheme)
}

func (i inspector) await(script string) []string {
	i.site.t.Helper()
	found, err := chromedp.Run(i.ctx, chromedp.Evaluate[[]string](script, chromedp.EvalAwaitPromise))
	shoptest.Check(i.site.t, err)
	return found
}

// flaws lists what is wrong with the page that is open, in any view.
func (i inspector) flaws(name string) (all []string) {
	i.site.t.Helper()
	if !evaluate[bool](i.browser, `"axe" in window`) {
		evaluate[bool](i.browser, i.axe+"\n;true")
	}
	for _, v := range views {
		i.show(v)
		found := i.await(layoutFlaws)
		if v.axe {
			found = append(found, i.await(axeFlaws)...)
		}
		for _, flaw := range found {
			all = append(all, fmt.Sprintf("at %d px, %s: %s", v.width, v.scheme, flaw))
		}
		if *screenshots != "" {
			i.photograph(fmt.Sprintf("%s.%d-%s.png", text.Slug(name), v.width, v.scheme))
		}
	}
	for _, message := range i.consoleErrors() {
		all = append(all, "on the console: "+message)
	}
	return append(all, i.await(documentFlaws)...)
}

func (i inspector) photograph(file string) {
	t := i.site.t
	t.Helper()
	shot := chromedp.FullScreenshot(100)
	if evaluate[bool](i.browser, `!!document.querySelector(":modal")`) {
		shot = chromedp.CaptureScreenshot()
	} else {
		i.await(`(scrollTo(0, 0), Promise.allSettled([...document.images].map((img) => Object.assign(img, {loading: "eager"}).decode())).then(() => []))`)
	}
	png, err := chromedp.Run(i.ctx, shot)
	shoptest.Check(t, err)
	shoptest.Check(t, os.MkdirAll(*screenshots, 0o750))
	shoptest.Check(t, os.WriteFile(filepath.Join(*screenshots, file), png, 0o600))
}

// inspect fails the test for each flaw of the page, once that shows the phrases.
func (i inspector) inspect(name string, phrases ...string) {
	t := i.site.t
	t.Helper()
	i.sees(phrases...)
	t.Log("inspecting", name)
	for _, flaw := range i.flaws(name) {
		t.Errorf("%s: %s", name, flaw)
	}
}

func (i inspector) visit(name, path string, phrases ...string) {
	i.site.t.Helper()
	i.open(path)
	i.inspect(name, phrases...)
}

func TestInspectorFindsEachKindOfFlaw(t *testing.T) {
	i := newSite(t).inspector()
	const add = `const add = (tag, properties) => document.querySelector("main").appendChild(Object.assign(document.createElement(tag), properties));`
	for _, c := range []struct{ want, damage string }{
		{"on the console: broken", `console.error("broken")`},
		{"on the console: Uncaught Error: thrown", `add("p", {onclick() { throw new Error("thrown") }}).click()`},
		{"style-src 'self'", `add("p").setAttribute("style", "color: red")`},
		{"script-src 'self'", `add("script", {text: "document.title = 'ran'"})`},
		{"cannot load", `await (await fetch("/static/missing.png")).text(); while (!performance.getEntriesByName(origin + "/static/missing.png").length) await new Promise(requestAnimationFrame)`},
		{"exactly one h1", `add("h1", {textContent: "Another"})`},
		{"at 360 px, light: html scrolls sideways", `add("p", {textContent: "Wide"}).style.width = "400px"`},
		{"at 360 px, light: div.table-wrap scrolls sideways", `add("div", {className: "table-wrap"}).append(add("p", {className: "nowrap", textContent: "Wide ".repeat(20)}))`},
		{"axe-core button-name", `add("button")`},
		{"dark: axe-core color-contrast", `document.querySelector("h1").style.color = "#333"`},
	} {
		i.open("/forgot")
		i.await("(async () => { " + add + c.damage + "; return [] })()")
		if found := strings.Join(i.flaws("damaged"), "\n"); !strings.Contains(found, c.want) {
			t.Errorf("after %s, want %q among:\n%s", c.damage, c.want, found)
		}
	}
}
