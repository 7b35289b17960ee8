package main

import (
	"encoding/csv"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"log/slog"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/alecthomas/kong"

	"stratos/handlers"
	"stratos/internal/shoptest"
)

// publicNames asks the program itself, so there is no second list to keep.
func publicNames(t *testing.T) nameSet {
	m := shoptest.New(t)
	shop := m.Shop("shop", "scale")
	m.Create(shop, shoptest.Simple("Mug", 100))
	m.AddAdmin("admin@example.com")
	server := onDatabase(t, m.URL).serve("--metrics-addr=127.0.0.1:0")

	names := nameSet{}
	names.addCommands(t, new(commands))
	names.addRoutes(t, handlers.Config{DB: m.DB, Log: slog.Default(), APIRate: 1, Storefront: true})
	names.addOpenAPI(t, server.get("/api/openapi.json"))
	for _, path := range []string{"stratos/handlers", "stratos/db", "stratos/db/local"} {
		names.addExports(t, path)
	}

	server.expect(http.StatusUnauthorized, request{method: "GET", path: "/api/seller/products"})
	server.signIn(shop.Email, shoptest.Password)
	for _, path := range []string{
		"/api/seller/products/bulk-export?format=csv",
		"/api/seller/products/bulk-export?format=shopify",
		"/seller/bulk/template",
		"/seller/analytics/sales",
		"/seller/analytics/top-products",
		"/seller/analytics/seen-not-bought",
		"/seller/analytics/days-of-stock",
		"/seller/analytics/countries",
		"/seller/analytics/buyers",
	} {
		names.addColumns(t, path, server.get(path))
	}
	server.signIn("admin@example.com", shoptest.Password)
	names.addColumns(t, "/admin/audit/export", server.get("/admin/audit/export"))
	names.addMetrics(server.metrics().get("/metrics"))
	return names
}

// metrics is the second listener of a process that has --metrics-addr.
func (p *process) metrics() *process {
	address := regexp.MustCompile(`(http://[\d.:]+)/metrics`)
	shoptest.Eventually(p.t, "the address is logged", func() bool { return address.MatchString(p.log.String()) })
	return &process{t: p.t, client: http.DefaultClient, url: address.FindStringSubmatch(p.log.String())[1]}
}

func (n nameSet) addCommands(t *testing.T, grammar any) {
	parser, err := kong.New(grammar)
	shoptest.Check(t, err)
	for _, leaf := range parser.Model.Leaves(false) {
		command := n.add("command " + leaf.Path())
		for i, argument := range leaf.Positional {
			n.addValue(n.add(command, fmt.Sprintf("argument %d %s", i+1, argument.Name)), argument)
		}
		for _, group := range leaf.AllFlags(false) {
			for _, flag := range group {
				n.addFlag(command, flag)
			}
		}
	}
}

func (n nameSet) addFlag(command string, flag *kong.Flag) {
	n.addValue(n.add(command, "flag --"+flag.Name), flag.Value)
	for _, alias := range flag.Aliases {
		n.addValue(n.add(command, "flag --"+alias), flag.Value)
	}
	if flag.Short != 0 {
		n.add(command, "flag -"+string(flag.Short))
	}
	if flag.Tag.Negatable != "" {
		n.add(command, "flag --no-"+flag.Name)
	}
	for _, setting := range flag.Envs {
		n.add(command, "setting "+setting)
	}
}

func (n nameSet) addValue(name string, value *kong.Value) {
	if value.Required {
		n.add(name, required)
	}
	if value.Enum != "" {
		for _, choice := range value.EnumSlice() {
			n.add(name, "value "+choice)
		}
	}
}

func (n nameSet) addRoutes(t *testing.T, config handlers.Config) {
	server, err := handlers.New(config)
	shoptest.Check(t, err)
	for _, route := range server.Routes() {
		n.add("route " + route.Method + " " + route.Path)
	}
}

func (n nameSet) addColumns(t *testing.T, path, file string) {
	header, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(file, "\ufeff"))).Read()
	shoptest.Check(t, err)
	for _, column := range header {
		n.add("file "+path, "column "+column)
	}
}

var (
	metricSample = regexp.MustCompile(`(?m)^(stratos_\w+)(.*)$`)
	metricLabel  = regexp.MustCompile(`[{,](\w+)="`)
)

func (n nameSet) addMetrics(scrape string) {
	for _, sample := range metricSample.FindAllStringSubmatch(scrape, -1) {
		metric := n.add("metric " + sample[1])
		for _, label := range metricLabel.FindAllStringSubmatch(sample[2], -1) {
			n.add(metric, "label "+label[1])
		}
	}
}

// addExports reads the compiler's view of a package, in which aliases and embedded types are resolved.
func (n nameSet) addExports(t *testing.T, path string) {
	compiled := func(path string) (io.ReadCloser, error) {
		file, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path).Output()
		if err != nil {
			return nil, fmt.Errorf("go list %s: %w", path, err)
		}
		return os.Open(strings.TrimSpace(string(file)))
	}
	pkg, err := importer.ForCompiler(token.NewFileSet(), "gc", compiled).Import(path)
	shoptest.Check(t, err)
	for _, identifier := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(identifier)
		if !object.Exported() {
			continue
		}
		name := n.add("package "+path, identifier)
		if _, isType := object.(*types.TypeName); isType {
			n.addMembers(name, object.Type())
		} else {
			n.add(name, typeName(object.Type()))
		}
	}
}

// addMembers leaves out the methods of embedded types, which are generated or a library's.
func (n nameSet) addMembers(name string, t types.Type) {
	if fields, ok := t.Underlying().(*types.Struct); ok {
		for field := range fields.Fields() {
			if field.Exported() {
				n.add(name, field.Name(), typeName(field.Type()))
			}
		}
	}
	if named, ok := types.Unalias(t).(*types.Named); ok {
		for method := range named.Methods() {
			if method.Exported() {
				n.add(name, method.Name(), typeName(method.Type()))
			}
		}
	}
}

// typeName has neither packages nor the names of parameters, which may change without harm.
func typeName(t types.Type) string {
	signature, isFunc := t.(*types.Signature)
	if !isFunc {
		return types.TypeString(t, func(*types.Package) string { return "" })
	}
	list := func(tuple *types.Tuple) string {
		var names []string
		for variable := range tuple.Variables() {
			names = append(names, typeName(variable.Type()))
		}
		return strings.Join(names, ", ")
	}
	parameters := list(signature.Params())
	if signature.Variadic() {
		parameters += "..."
	}
	return fmt.Sprintf("func(%s) (%s)", parameters, list(signature.Results()))
}
