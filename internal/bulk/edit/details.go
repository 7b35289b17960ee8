package edit

import (
	"slices"
	"strings"

	"stratos/internal/catalog/product"
	"stratos/internal/support/fault"
	"stratos/internal/support/text"
)

func parseStatus(f Form) (Edit, error) {
	status := product.Status(f.Value)
	if !slices.Contains(product.Statuses, status) {
		return Edit{}, fault.Field("value", "Choose active, draft or archived.")
	}
	return Edit{Summary: "Set status to " + f.Value, change: func(d *draft) { d.Status = status }}, nil
}

func parseCategory(f Form) (Edit, error) {
	switch {
	case f.Method == Remove:
		return Edit{Summary: "Remove the category", change: func(d *draft) { d.Category = "" }}, nil
	case f.Method != Set:
		return Edit{}, errMethod
	case f.Value == "" || text.Len(f.Value) > product.MaxLine:
		return Edit{}, fault.Field("value", "Enter a category of at most %d characters.", product.MaxLine)
	}
	return Edit{Summary: "Set category to " + f.Value, change: func(d *draft) { d.Category = f.Value }}, nil
}

func parseTags(f Form) (Edit, error) {
	typed := product.Product{Tags: text.SplitList(f.Value)}
	typed.Normalize()
	tags := typed.Tags
	tooLong := func(tag string) bool { return text.Len(tag) > product.MaxLine }
	if len(tags) == 0 || len(tags) > product.MaxTags || slices.ContainsFunc(tags, tooLong) {
		return Edit{}, fault.Field("value",
			"Enter from 1 to %d tags of at most %d characters, with commas between them.",
			product.MaxTags, product.MaxLine)
	}
	switch f.Method {
	case Add:
		return Edit{Summary: "Add tags: " + text.JoinList(tags), change: addTags(tags)}, nil
	case Remove:
		return Edit{Summary: "Remove tags: " + text.JoinList(tags), change: removeTags(tags)}, nil
	}
	return Edit{}, errMethod
}

func addTags(tags []string) func(*draft) {
	return func(d *draft) {
		for _, tag := range tags {
			if !hasTag(d.Tags, tag) {
				d.Tags = append(d.Tags, tag)
			}
		}
	}
}

func removeTags(tags []string) func(*draft) {
	return func(d *draft) {
		d.Tags = slices.DeleteFunc(d.Tags, func(tag string) bool { return hasTag(tags, tag) })
	}
}

func hasTag(tags []string, wanted string) bool {
	return slices.ContainsFunc(tags, func(tag string) bool { return strings.EqualFold(tag, wanted) })
}
