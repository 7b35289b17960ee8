package handlers_test

import (
	"bytes"
	"encoding/json"
	"io"
	"log/slog"
	"mime/multipart"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"

	"stratos/db/dbtest"
	"stratos/handlers"
	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/apikey"
	"stratos/internal/apikey/operator"
	"stratos/internal/shoptest"
)

func TestMain(m *testing.M) { dbtest.Main(m) }

// site is Stratos on a database of its own. Anything that it logs as an error
// fails the test, and so does a JSON reply that departs from the OpenAPI document.
type site struct {
	*shoptest.Market
	t      *testing.T
	server *handlers.Server
	url    string
	schema apiSchema
}

type failOnLog struct{ t *testing.T }

func (f failOnLog) Write(line []byte) (int, error) {
	f.t.Errorf("logged: %s", line)
	return len(line), nil
}

func newSite(t *testing.T, adjust ...func(*handlers.Config)) *site {
	t.Helper()
	t.Parallel()
	s := &site{Market: shoptest.New(t).RunJobs(), t: t}
	listener := httptest.NewUnstartedServer(nil)
	config := handlers.Config{
		DB: s.DB, CookieKey: []byte("a key that only tests ever use..."), APIRate: 100_000,
		Storefront: true, Market: "Test Market", Traffic: &s.Traffic,
		Log: slog.New(slog.NewTextHandler(failOnLog{t}, &slog.HandlerOptions{Level: slog.LevelError})),
	}
	for _, fn := range adjust {
		fn(&config)
	}
	var err error
	s.server, err = handlers.New(config)
	shoptest.Check(t, err)
	listener.Config.Handler = s.server
	listener.Start()
	t.Cleanup(listener.Close)
	s.url = listener.URL
	return s
}

// visitor is one browser's worth of cookies, and follows no redirects.
type visitor struct {
	site   *site
	client *http.Client
	header http.Header
}

func (s *site) visitor() *visitor {
	jar, err := cookiejar.New(nil)
	shoptest.Check(s.t, err)
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &visitor{s, &http.Client{Jar: jar, CheckRedirect: stay}, http.Header{}}
}

func (s *site) signIn(email string) *visitor {
	s.t.Helper()
	v := s.visitor()
	v.post("/login", "email", email, "password", shoptest.Password).is(http.StatusSeeOther)
	return v
}

func (s *site) admin() *visitor {
	s.t.Helper()
	shoptest.Check(s.t, account.CreateAdmin(s.t.Context(), s.Admin, "admin@example.com", shoptest.Password))
	return s.signIn("admin@example.com")
}

func (s *site) key(owner access.Actor, scopes ...access.Scope) *visitor {
	s.t.Helper()
	issued, err := apikey.Create(s.t.Context(), owner, apikey.Spec{Name: "Sync", Scopes: scopes})
	shoptest.Check(s.t, err)
	return s.bearer(string(issued.Secret))
}

func (s *site) operator() *visitor {
	s.t.Helper()
	token, err := operator.Create(s.t.Context(), s.Admin, "Billing")
	shoptest.Check(s.t, err)
	return s.bearer(string(token))
}

func (s *site) bearer(secret string) *visitor {
	return s.visitor().with("Authorization", "Bearer "+secret)
}

// with is the same visitor, sending one more header.
func (v *visitor) with(name, value string) *visitor {
	other := *v
	other.header = v.header.Clone()
	other.header.Set(name, value)
	return &other
}

type reply struct {
	from    *visitor
	request string
	status  int
	header  http.Header
	body    string
}

func (v *visitor) send(method, path, contentType, body string) reply {
	t := v.site.t
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, v.site.url+path, strings.NewReader(body))
	shoptest.Check(t, err)
	request.Header = v.header.Clone()
	request.Header.Set("Content-Type", contentType)
	response, err := v.client.Do(request)
	shoptest.Check(t, err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	shoptest.Check(t, err)
	r := reply{v, method + " " + path, response.StatusCode, response.Header, string(data)}
	v.site.holdToSchema(r)
	return r
}

func (v *visitor) get(path string) reply { return v.send(http.MethodGet, path, "", "") }

func (v *visitor) call(method, path, body string) reply {
	return v.send(method, path, "application/json", body)
}

// post sends a form of names and values.
func (v *visitor) post(path string, pairs ...string) reply {
	form := url.Values{}
	for i := 0; i < len(pairs); i += 2 {
		form.Add(pairs[i], pairs[i+1])
	}
	return v.send(http.MethodPost, path, "application/x-www-form-urlencoded", form.Encode())
}

// upload sends a multipart form, with a file unless field is empty.
func (v *visitor) upload(path string, form url.Values, field, contents string) reply {
	t := v.site.t
	var body bytes.Buffer
	w := multipart.NewWriter(&body)
	for name, values := range form {
		for _, value := range values {
			shoptest.Check(t, w.WriteField(name, value))
		}
	}
	if field != "" {
		file, err := w.CreateFormFile(field, "upload.dat")
		shoptest.Check(t, err)
		_, err = io.WriteString(file, contents)
		shoptest.Check(t, err)
	}
	shoptest.Check(t, w.Close())
	return v.send(http.MethodPost, path, w.FormDataContentType(), body.String())
}

func (r reply) is(status int) reply {
	if t := r.from.site.t; r.status != status {
		t.Helper()
		t.Fatalf("%s answered %d, want %d:\n%.600s", r.request, r.status, status, r.text())
	}
	return r
}

func (r reply) location() string { return r.header.Get("Location") }

func (r reply) follow() reply {
	r.from.site.t.Helper()
	return r.from.get(r.is(http.StatusSeeOther).location())
}

func (r reply) page() *goquery.Document {
	doc, err := goquery.NewDocumentFromReader(strings.NewReader(r.body))
	shoptest.Check(r.from.site.t, err)
	return doc
}

// text is a page's content with its spaces folded, or any other body as it is.
func (r reply) text() string {
	if !strings.HasPrefix(r.header.Get("Content-Type"), "text/html") {
		return r.body
	}
	return strings.Join(strings.Fields(r.page().Find("main").Text()), " ")
}

func (r reply) says(phrases ...string) reply { return r.mentions(true, phrases) }

func (r reply) omits(phrases ...string) { r.mentions(false, phrases) }

func (r reply) mentions(want bool, phrases []string) reply {
	t := r.from.site.t
	t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(r.text(), phrase) != want {
			t.Errorf("%s: saying %q should be %t in:\n%.1500s", r.request, phrase, want, r.text())
		}
	}
	return r
}

// form is what a browser would send for the page's form.
func (r reply) form(selector string) url.Values {
	values := url.Values{}
	r.page().Find(selector).Find("input[name]:not([type=file]), textarea[name], select[name]").Each(func(_ int, field *goquery.Selection) {
		value := field.AttrOr("value", field.Text())
		if field.Is("select") {
			value = field.Find("[selected]").AttrOr("value", "")
		}
		values.Add(field.AttrOr("name", ""), value)
	})
	return values
}

func decode[T any](r reply) (value T) {
	t := r.from.site.t
	t.Helper()
	if err := json.Unmarshal([]byte(r.body), &value); err != nil {
		t.Fatalf("%s: %v in %.300s", r.request, err, r.body)
	}
	return value
}
