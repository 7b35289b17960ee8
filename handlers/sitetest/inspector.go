package sitetest

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"stratos/internal/shoptest"
	"stratos/internal/support/text"
)

var screenshots = flag.String("screenshots", "", "a folder for a PNG of every page that is inspected, in every look")

// axePath is relative to handlers, where the tests run.
const axePath = "../bin/axe/node_modules/axe-core/axe.min.js"

// Look is a screen size and a colour scheme.
type Look struct {
	width, height int64
	scheme        string
	axe           bool
}

// AllLooks is both widths in both schemes. The scheme changes colours and the width the
// layout, so axe-core, which is slow, sees all of both in two looks.
var AllLooks = []Look{
	{width: 360, height: 740, scheme: "light"},
	{width: 360, height: 740, scheme: "dark", axe: true},
	{width: 1280, height: 800, scheme: "dark"},
	{width: 1280, height: 800, scheme: "light", axe: true},
}

// PhoneLook is the cheapest check: one narrow look, without axe-core.
var PhoneLook = AllLooks[:1]

// layoutProblems lets a product's slides scroll sideways, as they are meant to.
const layoutProblems = `(async () => {
	await document.fonts.ready;
	const flaws = [], name = (e) => [e.localName, ...e.classList].join(".");
	for (const e of document.querySelectorAll("html, body *:not(.slides, input, textarea, select)")) {
		const scrolls = e === document.documentElement || ["auto", "scroll"].includes(getComputedStyle(e).overflowX);
		if (scrolls && e.scrollWidth > e.clientWidth)
			flaws.push(name(e) + " scrolls sideways by " + (e.scrollWidth - e.clientWidth) + " px");
	}
	return flaws;
})()`

const documentProblems = `[
	...performance.getEntriesByType("resource")
		.filter((r) => r.responseStatus >= 400).map((r) => "cannot load " + r.name),
	...document.querySelectorAll("h1").length === 1 ? [] : ["there is not exactly one h1"],
]`

const axeProblems = `axe.run({resultTypes: ["violations"], preload: false})
	.then(({violations}) => violations.flatMap((rule) =>
	rule.nodes.filter((node) => ["serious", "critical"].includes(node.impact)).slice(0, 3)
		.map((node) => "axe-core " + rule.id + " at " + node.target + ": " +
			node.failureSummary.replace(/\s+/g, " "))))`

// Inspector is a browser that checks pages for what every page must get right.
type Inspector struct {
	Browser
	looks []Look
}

// Inspector checks each page in all of the looks. Between checks the browser stays in the last.
func (s *Site) Inspector(looks []Look) Inspector {
	s.T.Helper()
	i := Inspector{Browser: s.Browser(), looks: looks}
	i.show(looks[len(looks)-1])
	return i
}

func (i Inspector) loadAxe() {
	i.Site.T.Helper()
	if Evaluate[bool](i.Browser, `"axe" in window`) {
		return
	}
	axe, err := os.ReadFile(axePath)
	if err != nil {
		i.Site.T.Fatalf("%v: run .ci/install", err)
	}
	Evaluate[bool](i.Browser, string(axe)+"\n;true")
}

// show turns transitions off, or axe-core would measure colours halfway between the schemes.
func (i Inspector) show(v Look) {
	i.Site.T.Helper()
	i.Do(chromedp.EmulateViewport(v.width, v.height))
	_, err := chromedp.Call(i.Ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{
			{Name: "prefers-color-scheme", Value: v.scheme}, {Name: "prefers-reduced-motion", Value: "reduce"},
		},
	})
	shoptest.Check(i.Site.T, err)
	i.WaitUntil(`innerWidth === %d && matchMedia("(prefers-color-scheme: %s)").matches`, v.width, v.scheme)
}

// Await gives the strings that a script's promise resolves to.
func (i Inspector) Await(script string) []string {
	i.Site.T.Helper()
	found, err := chromedp.Run(i.Ctx, chromedp.Evaluate[[]string](script, chromedp.EvalAwaitPromise))
	shoptest.Check(i.Site.T, err)
	return found
}

// Problems lists what is wrong with the page that is open, in any look.
func (i Inspector) Problems(name string) (all []string) {
	i.Site.T.Helper()
	for _, v := range i.looks {
		i.show(v)
		found := i.Await(layoutProblems)
		if v.axe {
			i.loadAxe()
			found = append(found, i.Await(axeProblems)...)
		}
		for _, problem := range found {
			all = append(all, fmt.Sprintf("at %d px, %s: %s", v.width, v.scheme, problem))
		}
		if *screenshots != "" {
			i.screenshot(fmt.Sprintf("%s.%d-%s.png", text.Slug(name), v.width, v.scheme))
		}
	}
	for _, message := range i.ConsoleErrors() {
		all = append(all, "on the console: "+message)
	}
	return append(all, i.Await(documentProblems)...)
}

func (i Inspector) screenshot(file string) {
	t := i.Site.T
	t.Helper()
	shot := chromedp.FullScreenshot(100)
	if Evaluate[bool](i.Browser, `!!document.querySelector(":modal")`) {
		shot = chromedp.CaptureScreenshot()
	} else {
		i.Await(`(scrollTo(0, 0), Promise.allSettled([...document.images]
			.map((img) => Object.assign(img, {loading: "eager"}).decode())).then(() => []))`)
	}
	png, err := chromedp.Run(i.Ctx, shot)
	shoptest.Check(t, err)
	shoptest.Check(t, os.MkdirAll(*screenshots, 0o750))
	shoptest.Check(t, os.WriteFile(filepath.Join(*screenshots, file), png, 0o600))
}

// Inspect fails the test for each problem of the page, once that shows the phrases.
func (i Inspector) Inspect(name string, phrases ...string) {
	t := i.Site.T
	t.Helper()
	i.WaitForText(phrases...)
	t.Log("inspecting", name)
	for _, problem := range i.Problems(name) {
		t.Errorf("%s: %s", name, problem)
	}
}

// Visit opens a page and inspects it.
func (i Inspector) Visit(name, path string, phrases ...string) {
	i.Site.T.Helper()
	i.Open(path)
	i.Inspect(name, phrases...)
}

// InspectCollapsed inspects the page's first closed section, and one of each kind of its dialogs, open.
func (i Inspector) InspectCollapsed(page string) {
	if Evaluate[bool](i.Browser, `!!document.querySelector("details:not([open])")?.toggleAttribute("open")`) {
		i.Inspect(page + " unfolded")
	}
	rowID := regexp.MustCompile(`-[0-9a-f-]{36}$`)
	seen := map[string]bool{}
	for _, id := range Evaluate[[]string](i.Browser,
		`[...document.querySelectorAll("dialog")].map((dialog) => dialog.id)`) {
		if kind := rowID.ReplaceAllString(id, ""); !seen[kind] {
			seen[kind] = true
			i.WaitUntil(`(document.getElementById(%q).showModal(), true)`, id)
			i.Inspect(page + " dialog " + kind)
			i.WaitUntil(`(document.getElementById(%q).close(), true)`, id)
		}
	}
}
