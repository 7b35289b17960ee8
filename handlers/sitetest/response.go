package sitetest

import (
	"encoding/json"
	"net/http"
	"net/url"
	"strings"

	"github.com/PuerkitoBio/goquery"
	"github.com/google/go-cmp/cmp"

	"stratos/handlers/api"
	"stratos/internal/bulk"
	"stratos/internal/shoptest"
)

// Response is a response that has been read whole.
type Response struct {
	From    *Visitor
	Request string
	Status  int
	Header  http.Header
	Body    string
}

// Expect stops the test at any other status.
func (r Response) Expect(status int) Response {
	t := r.From.Site.T
	if r.Status != status {
		t.Helper()
		t.Fatalf("%s answered %d, want %d:\n%.600s", r.Request, r.Status, status, r.Text())
	}
	return r
}

// Location is where a redirect leads.
func (r Response) Location() string { return r.Header.Get("Location") }

// Follow expects a 303, and gets its target.
func (r Response) Follow() Response {
	r.From.Site.T.Helper()
	return r.From.Get(r.Expect(http.StatusSeeOther).Location())
}

// Page parses the body as HTML.
func (r Response) Page() *goquery.Document {
	doc, err := goquery.NewDocumentFromReader(strings.NewReader(r.Body))
	shoptest.Check(r.From.Site.T, err)
	return doc
}

// Text is a page's content with its spaces folded, or any other body as it is.
func (r Response) Text() string {
	if !strings.HasPrefix(r.Header.Get("Content-Type"), "text/html") {
		return r.Body
	}
	return strings.Join(strings.Fields(r.Page().Find("main").Text()), " ")
}

// Contains checks that Text has each phrase.
func (r Response) Contains(phrases ...string) Response { return r.checkText(true, phrases) }

// Omits checks that Text has none of the phrases.
func (r Response) Omits(phrases ...string) { r.checkText(false, phrases) }

func (r Response) checkText(want bool, phrases []string) Response {
	t := r.From.Site.T
	t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(r.Text(), phrase) != want {
			t.Errorf("%s: saying %q should be %t in:\n%.1500s", r.Request, phrase, want, r.Text())
		}
	}
	return r
}

// Form is what a browser would send for the page's form.
func (r Response) Form(selector string) url.Values {
	values := url.Values{}
	r.Page().Find(selector).Find("input[name]:not([type=file]), textarea[name], select[name]").
		Each(func(_ int, field *goquery.Selection) {
			value := field.AttrOr("value", field.Text())
			if field.Is("select") {
				value = field.Find("[selected]").AttrOr("value", "")
			}
			values.Add(field.AttrOr("name", ""), value)
		})
	return values
}

// Decode parses the body as JSON.
func Decode[T any](r Response) (value T) {
	t := r.From.Site.T
	t.Helper()
	if err := json.Unmarshal([]byte(r.Body), &value); err != nil {
		t.Fatalf("%s: %v in %.300s", r.Request, err, r.Body)
	}
	return value
}

// HasJSON checks the fields of want, by their names on the wire, and ignores the others.
func (r Response) HasJSON(want string) Response {
	t := r.From.Site.T
	t.Helper()
	var fields map[string]any
	shoptest.Check(t, json.Unmarshal([]byte(want), &fields))
	got := Decode[map[string]any](r)
	for name, value := range fields {
		if _, present := got[name]; !present || !cmp.Equal(got[name], value) {
			t.Errorf("%s: %s is %v, want %v", r.Request, name, got[name], value)
		}
	}
	return r
}

// AwaitImport follows an import until it is neither queued nor running.
func (r Response) AwaitImport() Response {
	path := "/api/seller/imports/" + Decode[api.Import](r).ID
	shoptest.Eventually(r.From.Site.T, "the import has finished", func() bool {
		r = r.From.Get(path).Expect(http.StatusOK)
		status := Decode[api.Import](r).Status
		return status != bulk.Queued && status != bulk.Running
	})
	return r
}
