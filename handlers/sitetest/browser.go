package sitetest

import (
	"context"
	"fmt"
	"iter"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"stratos/internal/shoptest"
)

// Browser is a Chromium of its own, which can reach nothing but the site. An
// error on its console fails the test, unless ConsoleErrors has taken it.
type Browser struct {
	Site    *Site
	Ctx     context.Context
	console chan string
}

// consoleMark is logged to learn that all earlier messages have arrived.
const consoleMark = "the console is read up to here"

// Browser starts Chromium.
func (s *Site) Browser() Browser {
	t := s.T
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.WindowSize(1280, 900),
		chromedp.DisableGPU,
		chromedp.WSURLReadTimeout(3*time.Minute),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
	)
	if path, err := exec.LookPath("chromium"); err == nil {
		options = append(options, chromedp.ExecPath(path))
	}
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx := context.WithoutCancel(t.Context())
	if deadline, ok := t.Deadline(); ok { // a test that times out cleans nothing up, and would leave Chromium running
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-15*time.Second))
		t.Cleanup(cancel)
	}
	ctx, cancel := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	b := Browser{s, ctx, make(chan string)}
	b.Do(chromedp.Navigate("about:blank"))
	go b.forwardConsole(chromedp.Console(ctx))
	go b.acceptDialogs(chromedp.Events(ctx, page.JavascriptDialogOpening))
	t.Cleanup(func() {
		defer cancel()
		if ctx.Err() == nil {
			for _, text := range b.ConsoleErrors() {
				t.Errorf("on the console: %s", text)
			}
		}
	})
	return b
}

// acceptDialogs leaves a form with unsaved changes when asked, as the question would stop the browser for good.
func (b Browser) acceptDialogs(questions iter.Seq2[page.EventJavascriptDialogOpening, error]) {
	for _, err := range questions {
		if err == nil {
			// It fails only once the browser has gone.
			_, _ = chromedp.Call(b.Ctx, page.HandleJavaScriptDialog, page.HandleJavaScriptDialogParams{Accept: true})
		}
	}
}

// forwardConsole leaves out failed loads, as every refused form and every outside picture is one.
func (b Browser) forwardConsole(messages iter.Seq2[chromedp.ConsoleMessage, error]) {
	defer close(b.console)
	for message, err := range messages {
		isError := message.Type == chromedp.ConsoleError || message.IsException()
		if err == nil &&
			(message.Text == consoleMark || isError && !strings.Contains(message.Text, "Failed to load resource")) {
			select {
			case b.console <- message.Text:
			case <-b.Ctx.Done():
			}
		}
	}
}

// ConsoleErrors takes those since the last call. Breaches of the content security policy are among them.
func (b Browser) ConsoleErrors() (texts []string) {
	b.Site.T.Helper()
	b.WaitUntil("(console.debug(%q), true)", consoleMark)
	for text := range b.console {
		if text == consoleMark {
			break
		}
		texts = append(texts, text)
	}
	return texts
}

// Do runs chromedp actions.
func (b Browser) Do(steps ...chromedp.Action[chromedp.Void]) {
	b.Site.T.Helper()
	shoptest.Check(b.Site.T, chromedp.Do(b.Ctx, steps...))
}

// WithoutScripts turns JavaScript off.
func (b Browser) WithoutScripts() Browser {
	_, err := chromedp.Call(b.Ctx, emulation.SetScriptExecutionDisabled,
		emulation.SetScriptExecutionDisabledParams{Value: true})
	shoptest.Check(b.Site.T, err)
	return b
}

// Open goes to a path of the site.
func (b Browser) Open(path string) {
	b.Site.T.Helper()
	b.Do(chromedp.Navigate(b.Site.URL + path))
}

// Fill types into the fields with the names, in place of their values.
func (b Browser) Fill(pairs ...string) {
	b.Site.T.Helper()
	for i := 0; i < len(pairs); i += 2 {
		field := fmt.Sprintf("[name=%q]:not([type=hidden])", pairs[i])
		b.WaitUntil("!!document.querySelector(%q)", field)
		Evaluate[bool](b, fmt.Sprintf("document.querySelector(%q).select(), true", field))
		b.Do(chromedp.SendKeys(chromedp.CSS(field), pairs[i+1]))
	}
}

// Click clicks, with the mouse, the last visible link, button or label that has the text.
func (b Browser) Click(label string) {
	b.Site.T.Helper()
	find := fmt.Sprintf(`[...document.querySelectorAll("a, button, label, input")].findLast((e) =>
		e.checkVisibility() && !e.closest("[inert], [aria-busy]") &&
		(e.ariaLabel ?? e.textContent).trim().startsWith(%q))`, label)
	b.WaitUntil("!!%s", find)
	at := Evaluate[[2]float64](b, `(() => {
		const e = `+find+`;
		e.scrollIntoView({block: "center"});
		const box = e.getBoundingClientRect();
		return [box.x + box.width / 2, box.y + box.height / 2];
	})()`)
	b.Do(chromedp.MouseClickXY(at[0], at[1]))
}

// ChooseFile puts a file into the page's file input.
func (b Browser) ChooseFile(file string) {
	b.Site.T.Helper()
	b.Do(chromedp.SetUploadFiles(chromedp.CSS("input[type=file]"), []string{file}))
}

// WaitForText waits until the page shows the phrases.
func (b Browser) WaitForText(phrases ...string) {
	b.Site.T.Helper()
	for _, phrase := range phrases {
		b.WaitUntil(`document.body.innerText.replace(/\s+/g, " ").includes(%q)`, phrase)
	}
}

// WaitUntil waits for a condition, through any navigation that is under way.
func (b Browser) WaitUntil(format string, args ...any) {
	t := b.Site.T
	t.Helper()
	condition := `document.readyState === "complete" && ` + fmt.Sprintf(format, args...)
	for deadline := time.Now().Add(90 * time.Second); ; time.Sleep(25 * time.Millisecond) {
		if met, err := chromedp.Run(b.Ctx, chromedp.Evaluate[bool](condition)); err == nil && met {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("never true: %s\non the page:\n%s", condition,
				Evaluate[string](b, "location.href + '\\n' + document.body.innerText"))
		}
	}
}

// Evaluate gives the value of a JavaScript expression.
func Evaluate[T any](b Browser, expression string) T {
	b.Site.T.Helper()
	value, err := chromedp.Run(b.Ctx, chromedp.Evaluate[T](expression))
	shoptest.Check(b.Site.T, err)
	return value
}

// SignIn signs in with the password that all test accounts have.
func (b Browser) SignIn(email string) Browser {
	b.Site.T.Helper()
	b.Open("/login")
	b.Fill("email", email, "password", shoptest.Password)
	b.Click("Sign in")
	b.WaitUntil(`location.pathname !== "/login"`)
	return b
}

// Submit sets the fields with the names, presses a button of their form and
// waits for the next page. The browser's own validation does not stop it.
func (b Browser) Submit(label string, pairs ...string) {
	b.Site.T.Helper()
	for i := 0; i < len(pairs); i += 2 {
		b.WaitUntil(`(() => {
			const field = [...document.getElementsByName(%q)]
				.findLast((e) => e.matches("input, select, textarea") && e.checkVisibility());
			return !!field && !!Object.assign(field, {value: %q});
		})()`, pairs[i], pairs[i+1])
	}
	b.WaitUntil(`([...document.forms].forEach((form) => form.noValidate = true), window.submitted = true)`)
	b.Click(label)
	b.WaitUntil("!window.submitted")
}
