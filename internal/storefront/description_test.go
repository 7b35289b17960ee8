package storefront

import "testing"

func TestDescriptionKeepsItsFormattingAndNoScriptsOrForms(t *testing.T) {
	for _, c := range []struct{ description, want string }{
		{
			"5 < 6 & so\non",
			"<p>5 &lt; 6 &amp; so<br>on</p>",
		},
		{
			`<p style="color:red" class="notice" id="content" onclick="x()">Hi <b>you</b></p>` +
				`<script>x()</script><style>*{}</style>`,
			"<p>Hi <b>you</b></p>",
		},
		{
			`<a href="javascript:x()">a</a><a href="https://example.com">b</a>`,
			`a<a href="https://example.com" rel="nofollow noreferrer">b</a>`,
		},
		{
			`<img src="/logout"><img src="https://example.com/a.jpg" onerror="x()">`,
			`<img src="https://example.com/a.jpg"/>`,
		},
		{
			`</div></main><form action="/x"><input></form><ul><li>open`,
			"<ul><li>open</li></ul>",
		},
	} {
		if got := SafeHTML(c.description); got != c.want {
			t.Errorf("%s\n got %s\nwant %s", c.description, got, c.want)
		}
	}
}
