package demo

import (
	"stratos/internal/branding"
	"stratos/internal/catalog/product"
)

const (
	clay, sage, slate, ochre, plum = 0xC4704F, 0x7C9A7E, 0x4F6580, 0xD9A441, 0x86597A
	pine, rust, navy, sand, coal   = 0x35604F, 0xB4502F, 0x2C3E66, 0xBFA27A, 0x3D4048
)

const sizes = "Size: S, M, L, XL"

var plain, outdoors = branding.Branding{}, branding.Branding{
	Theme: branding.Theme{PrimaryColor: "#35604f", BackgroundColor: "#f7f4ec", Font: "serif"}, Tagline: "Gear for the long way round",
	About: "We make a short list of things for walking and camping, and repair them for as long as you own them.",
	Links: []branding.Link{{Label: "Trail notes", URL: "https://example.com/notes"}, {Label: "Repairs", URL: "https://example.com/repairs"}},
}

var shops = []shop{
	{Account{"Fern and Clay", "Basic", "basic@example.com"}, "USD", "America/Los_Angeles", "US", 1.2, asksForGrowth, plain, []good{
		{"Winter glaze teacup", "Mugs", 2200, mug, plum, "", 0, "Last season's glaze, in a smaller cup.", product.Archived},
		{"Speckled breakfast bowl", "Bowls", 2600, bowl, sand, "", 0, "Deep enough for porridge, with iron flecks in the clay.", ""},
		{"Ramen bowl", "Bowls", 3800, bowl, slate, "Glaze: Slate, Oat", 0, "Holds a litre of broth, and keeps it hot.", ""},
		{"Bud vase", "Vases", 2400, vase, sage, "", 0, "For the one stem that was too short for the bunch.", ""},
		{"Tall bottle vase", "Vases", 6400, vase, clay, "Height: 24 cm, 32 cm", 1800, "Unglazed outside and watertight within.", ""},
		{"Planter with saucer", "Planters", 3400, planter, clay, "Size: Small, Medium, Large", 1200, "With a drainage hole, as every planter should have.", ""},
		{"Espresso cup", "Mugs", 1800, mug, coal, "", 0, "Thick walls and a thin lip. Holds 90 ml.", ""},
		{"Hanging planter", "Planters", 4200, planter, ochre, "", 0, "Comes with a metre of waxed cord.", product.Draft},
		{"Everyday mug", "Mugs", 2800, mug, sage, "Glaze: Sage, Oat, Ember", 0, "Wheel-thrown stoneware with room for three fingers. Dishwasher safe.", ""},
	}},
	{Account{"Harbour Roasters", "Growth", "growth@example.com"}, "GBP", "Europe/London", "GB", 3, subscribes("growth", 0, "Pays monthly by card"), plain, []good{
		{"Decaf Colombia", "Coffee", 950, pouch, slate, "Bag: 250 g, 1 kg", 2100, "Sugarcane decaf that tastes of toffee and orange.", ""},
		{"Cold brew bottle", "Brewing", 2400, bottle, ochre, "", 0, "Coffee in at night, filter out in the morning.", ""},
		{"Enamel camp mug", "Cups", 1400, mug, navy, "Colour: Navy, Cream", 0, "It will chip, and look better for it.", ""},
		{"Kenya Nyeri AA", "Coffee", 1350, pouch, plum, "Bag: 250 g, 1 kg", 3100, "Blackcurrant and grapefruit. Best as filter.", ""},
		{"Cupping bowl", "Cups", 700, bowl, coal, "", 0, "The bowl that we taste every roast from.", ""},
		{"Canvas market tote", "Bags", 1600, tote, sand, "", 0, "Carries six bags of coffee, or a week of vegetables.", ""},
		{"Brazil Cerrado", "Coffee", 850, pouch, ochre, "Bag: 250 g, 1 kg", 1900, "Hazelnut and milk chocolate, with little acidity.", ""},
		{"Spring blend", "Coffee", 1000, pouch, sage, "", 0, "The first of the new Central American harvest.", product.Draft},
		{"Ethiopia Guji", "Coffee", 1250, pouch, rust, "Bag: 250 g, 1 kg", 2900, "A natural process lot: blueberry, jasmine and honey.", ""},
		{"Harbour espresso", "Coffee", 900, pouch, pine, "Bag: 250 g, 1 kg", 2000, "Our house blend. Sweet on its own and sturdy in milk.", ""},
	}},
	{Account{"Northline Outfitters", "Scale", "scale@example.com"}, "USD", "America/Denver", "US", 5, subscribes("scale", 12, "A year paid by invoice"), outdoors, []good{
		{"Trail journal", "Camp", 1400, notebook, pine, "", 0, "Sixty-four pages that take pencil in the rain.", ""},
		{"Titanium camp mug", "Camp", 3200, mug, slate, "", 0, "Weighs 62 grams, and goes straight on the stove.", ""},
		{"Ridge logo tee", "Clothing", 3000, tee, ochre, sizes, 0, "Heavy organic cotton, cut a little long.", ""},
		{"Gear tote", "Packs", 4800, tote, coal, "", 0, "Stands up by itself and can be hosed out.", ""},
		{"Insulated flask", "Camp", 3400, bottle, rust, "Volume: 500 ml, 750 ml, 1 l", 500, "Hot for twelve hours, cold for twenty-four.", ""},
		{"Watch cap", "Clothing", 2800, beanie, navy, "Colour: Navy, Moss, Ember", 0, "Ribbed merino with a deep cuff.", ""},
		{"Summit pack 18", "Packs", 8900, pack, ochre, "", 0, "Just enough for a jacket, lunch and a rope.", ""},
		{"Nesting camp bowl", "Camp", 1600, bowl, sage, "", 0, "Stainless steel, and four stack in the space of one.", ""},
		{"Sun hoodie", "Clothing", 6800, tee, sand, sizes, 0, "A light knit that blocks the sun and dries in minutes.", product.Draft},
		{"Trail water bottle", "Camp", 1800, bottle, slate, "Colour: Slate, Moss", 0, "A wide mouth that fits common filters.", ""},
		{"Merino base layer", "Clothing", 7400, tee, pine, sizes, 0, "Warm when wet, and wearable for a week.", ""},
		{"Traverse pack", "Packs", 16900, pack, rust, "Volume: 32 l, 45 l", 3000, "A weekend's load on a frame that you forget about.", ""},
	}},
	{Account{"Market Hall Goods", "Direct", "direct@example.com"}, "EUR", "Europe/Berlin", "DE", 2, isDirect, plain, []good{
		{"Pocket notebook", "Stationery", 600, notebook, ochre, "Ruling: Plain, Lined, Dotted", 0, "Stitched, so that it lies flat.", ""},
		{"Herb pot", "Home", 1200, planter, sage, "", 0, "Fits a supermarket basil and a windowsill.", ""},
		{"Glass water carafe", "Home", 2200, vase, slate, "", 0, "One litre, in recycled glass.", ""},
		{"Loose leaf breakfast tea", "Pantry", 750, pouch, navy, "", 0, "Assam and Ceylon, strong enough for milk.", ""},
		{"Linen-bound notebook", "Stationery", 1900, notebook, plum, "Ruling: Plain, Lined", 0, "Paper that a fountain pen does not bleed through.", ""},
		{"Market Hall tote", "Bags", 1200, tote, rust, "", 0, "Long handles, and a pocket for keys.", ""},
	}},
}
