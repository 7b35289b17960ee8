package handlers_test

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

// browser is a Chromium of its own, which can reach nothing but the site. An
// error on its console fails the test, unless consoleErrors has taken it.
type browser struct {
	site    *site
	ctx     context.Context
	console chan string
}

// consoleMark is logged to learn that all earlier messages have arrived.
const consoleMark = "the console is read up to here"

func (s *site) browser() browser {
	t := s.t
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.WindowSize(1280, 900), chromedp.DisableGPU, chromedp.WSURLReadTimeout(3*time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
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
	b := browser{s, ctx, make(chan string)}
	b.do(chromedp.Navigate("about:blank"))
	go b.relay(chromedp.Console(ctx))
	go b.agree(chromedp.Events(ctx, page.JavascriptDialogOpening))
	t.Cleanup(func() {
		defer cancel()
		if ctx.Err() == nil {
			for _, text := range b.consoleErrors() {
				t.Errorf("on the console: %s", text)
			}
		}
	})
	return b
}

// agree leaves a form with unsaved changes when asked, as the question would stop the browser for good.
func (b browser) agree(questions iter.Seq2[page.EventJavascriptDialogOpening, error]) {
	for _, err := range questions {
		if err == nil {
			_, _ = chromedp.Call(b.ctx, page.HandleJavaScriptDialog, page.HandleJavaScriptDialogParams{Accept: true}) // it fails only once the browser has gone
		}
	}
}

// relay leaves out failed loads, as every refused form and every outside picture is one.
func (b browser) relay(messages iter.Seq2[chromedp.ConsoleMessage, error]) {
	defer close(b.console)
	for message, err := range messages {
		isError := message.Type == chromedp.ConsoleError || message.IsException()
		if err == nil && (message.Text == consoleMark || isError && !strings.Contains(message.Text, "Failed to load resource")) {
			select {
			case b.console <- message.Text:
			case <-b.ctx.Done():
			}
		}
	}
}

// consoleErrors takes those since the last call. Breaches of the content security policy are among them.
func (b browser) consoleErrors() (texts []string) {
	b.site.t.Helper()
	b.until("(console.debug(%q), true)", consoleMark)
	for text := range b.console {
		if text == consoleMark {
			break
		}
		texts = append(texts, text)
	}
	return texts
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.site.t.Helper()
	shoptest.Check(b.site.t, chromedp.Do(b.ctx, steps...))
}

func (b browser) withoutScripts() browser {
	_, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	shoptest.Check(b.site.t, err)
	return b
}

func (b browser) open(path string) { b.site.t.Helper(); b.do(chromedp.Navigate(b.site.url + path)) }

// fill types into the fields with the names, in place of what they hold.
func (b browser) fill(pairs ...string) {
	b.site.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		field := fmt.Sprintf("[name=%q]:not([type=hidden])", pairs[i])
		b.until("!!document.querySelector(%q)", field)
		evaluate[bool](b, fmt.Sprintf("document.querySelector(%q).select(), true", field))
		b.do(chromedp.SendKeys(chromedp.CSS(field), pairs[i+1]))
	}
}

// press clicks, with the mouse, the last visible link, button or label that has the text.
func (b browser) press(label string) {
	b.site.t.Helper()
	find := fmt.Sprintf(`[...document.querySelectorAll("a, button, label, input")].findLast((e) =>
		e.checkVisibility() && !e.closest("[inert], [aria-busy]") && (e.ariaLabel ?? e.textContent).trim().startsWith(%q))`, label)
	b.until("!!%s", find)
	at := evaluate[[2]float64](b, `(() => {
		const e = `+find+`;
		e.scrollIntoView({block: "center"});
		const box = e.getBoundingClientRect();
		return [box.x + box.width / 2, box.y + box.height / 2];
	})()`)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
}

func (b browser) choose(file string) {
	b.site.t.Helper()
	b.do(chromedp.SetUploadFiles(chromedp.CSS("input[type=file]"), []string{file}))
}

// sees waits until the page shows the phrases.
func (b browser) sees(phrases ...string) {
	b.site.t.Helper()
	for _, phrase := range phrases {
		b.until(`document.body.innerText.replace(/\s+/g, " ").includes(%q)`, phrase)
	}
}

// until waits for a condition, through any navigation that is under way.
func (b browser) until(format string, args ...any) {
	t := b.site.t
	t.Helper()
	condition := `document.readyState === "complete" && ` + fmt.Sprintf(format, args...)
	for deadline := time.Now().Add(90 * time.Second); ; time.Sleep(25 * time.Millisecond) {
		if met, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](condition)); err == nil && met {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("never true: %s\non the page:\n%s", condition, evaluate[string](b, "location.href + '\\n' + document.body.innerText"))
		}
	}
}

func evaluate[T any](b browser, expression string) T {
	b.site.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](expression))
	shoptest.Check(b.site.t, err)
	return value
}

func (b browser) signIn(email string) browser {
	b.site.t.Helper()
	b.open("/login")
	b.fill("email", email, "password", shoptest.Password)
	b.press("Sign in")
	b.until(`location.pathname !== "/login"`)
	return b
}

// submit sets the fields with the names, presses a button of their form and
// waits for the next page. The browser's own validation does not stop it.
func (b browser) submit(label string, pairs ...string) {
	b.site.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		b.until(`(() => {
			const field = [...document.getElementsByName(%q)].findLast((e) => e.matches("input, select, textarea") && e.checkVisibility());
			return !!field && !!Object.assign(field, {value: %q});
		})()`, pairs[i], pairs[i+1])
	}
	b.until(`([...document.forms].forEach((form) => form.noValidate = true), window.submitted = true)`)
	b.press(label)
	b.until("!window.submitted")
}
