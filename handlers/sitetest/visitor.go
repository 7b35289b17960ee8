package sitetest

import (
	"bytes"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/textproto"
	"net/url"
	"strings"

	"stratos/db"
	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/apikey"
	"stratos/internal/apikey/operator"
	"stratos/internal/shoptest"
)

// Visitor is one browser's worth of cookies, and follows no redirects.
type Visitor struct {
	Site   *Site
	Client *http.Client
	Header http.Header
}

// Visitor is signed out.
func (s *Site) Visitor() *Visitor {
	jar, err := cookiejar.New(nil)
	shoptest.Check(s.T, err)
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &Visitor{s, &http.Client{Jar: jar, CheckRedirect: stay}, http.Header{}}
}

// SignIn signs in with the password that all test accounts have.
func (s *Site) SignIn(email string) *Visitor {
	s.T.Helper()
	v := s.Visitor()
	v.Post("/login", "email", email, "password", shoptest.Password).Expect(http.StatusSeeOther)
	return v
}

// SignInAdmin creates admin@example.com, a platform admin, and signs in.
func (s *Site) SignInAdmin() *Visitor {
	s.T.Helper()
	shoptest.Check(s.T, account.CreateAdmin(s.T.Context(), s.Admin, "admin@example.com", shoptest.Password))
	return s.SignIn("admin@example.com")
}

// WithKey is a visitor with a new API key of the owner's shop.
func (s *Site) WithKey(owner access.Actor, scopes ...access.Scope) *Visitor {
	s.T.Helper()
	issued, err := apikey.Create(s.T.Context(), owner, apikey.Spec{Name: "Sync", Scopes: scopes})
	shoptest.Check(s.T, err)
	return s.WithBearer(string(issued.Secret))
}

// WithOperatorToken is a visitor with a new operator token.
func (s *Site) WithOperatorToken() *Visitor {
	s.T.Helper()
	token, err := operator.Create(s.T.Context(), s.Admin, "Billing")
	shoptest.Check(s.T, err)
	return s.WithBearer(string(token))
}

// WithBearer is a visitor who sends the secret as a bearer token.
func (s *Site) WithBearer(secret string) *Visitor {
	return s.Visitor().WithHeader("Authorization", "Bearer "+secret)
}

// WithHeader is the same visitor, sending one more header.
func (v *Visitor) WithHeader(name, value string) *Visitor {
	other := *v
	other.Header = v.Header.Clone()
	other.Header.Set(name, value)
	return &other
}

// Send makes one request.
func (v *Visitor) Send(method, path, contentType, body string) Response {
	t := v.Site.T
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, v.Site.URL+path, strings.NewReader(body))
	shoptest.Check(t, err)
	request.Header = v.Header.Clone()
	request.Header.Set("Content-Type", contentType)
	response, err := v.Client.Do(request)
	shoptest.Check(t, err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	shoptest.Check(t, err)
	r := Response{v, method + " " + path, response.StatusCode, response.Header, string(data)}
	v.Site.checkSchema(r)
	return r
}

// Get sends a GET.
func (v *Visitor) Get(path string) Response { return v.Send(http.MethodGet, path, "", "") }

// Call sends JSON.
func (v *Visitor) Call(method, path, body string) Response {
	return v.Send(method, path, "application/json", body)
}

// Post sends a form of names and values.
func (v *Visitor) Post(path string, pairs ...string) Response {
	form := url.Values{}
	for i := 0; i < len(pairs); i += 2 {
		form.Add(pairs[i], pairs[i+1])
	}
	return v.Send(http.MethodPost, path, "application/x-www-form-urlencoded", form.Encode())
}

// Upload sends a multipart form, with a file unless field is empty.
func (v *Visitor) Upload(path string, form url.Values, field, contents string) Response {
	t := v.Site.T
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
	return v.Send(http.MethodPost, path, w.FormDataContentType(), body.String())
}

// SendFile uploads a file under any name at all, as the name is encoded.
func (v *Visitor) SendFile(path, field, name, contents string) Response {
	var body bytes.Buffer
	t := v.Site.T
	w := multipart.NewWriter(&body)
	file, err := w.CreatePart(textproto.MIMEHeader{
		"Content-Disposition": {mime.FormatMediaType("form-data", map[string]string{"name": field, "filename": name})},
	})
	shoptest.Check(t, err)
	_, err = io.WriteString(file, contents)
	shoptest.Check(t, err)
	shoptest.Check(t, w.Close())
	return v.Send(http.MethodPost, path, w.FormDataContentType(), body.String())
}

// CountStatements counts what one GET sends to the database.
func (v *Visitor) CountStatements(path string) (n int) {
	t := v.Site.T
	t.Helper()
	ctx := db.Trace(t.Context(), func(trip ...db.Statement) { n += len(trip) })
	request := httptest.NewRequestWithContext(ctx, http.MethodGet, v.Site.URL+path, nil)
	request.Header = v.Header.Clone()
	for _, cookie := range v.Client.Jar.Cookies(request.URL) {
		request.AddCookie(cookie)
	}
	recorder := httptest.NewRecorder()
	v.Site.Server.ServeHTTP(recorder, request)
	if recorder.Code >= http.StatusBadRequest {
		t.Errorf("%s answers %d", path, recorder.Code)
	}
	return n
}
