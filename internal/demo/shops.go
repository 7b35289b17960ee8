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

var outdoors = branding.Branding{
	Theme:   branding.Theme{PrimaryColor: "#35604f", BackgroundColor: "#f7f4ec", Font: "serif"},
	Tagline: "Gear for the long way round",
	About: "We make a short list of things for walking and camping, " +
		"and repair them for as long as you own them.",
	Links: []branding.Link{
		{Label: "Trail notes", URL: "https://example.com/notes"},
		{Label: "Repairs", URL: "https://example.com/repairs"},
	},
}

var shops = []shop{
	{
		Account:    Account{"Fern and Clay", "Basic", "basic@example.com"},
		currency:   "USD",
		timezone:   "America/Los_Angeles",
		country:    "US",
		ordersADay: 1.2,
		setTier:    staysFree,
		products: []sample{
			{
				title: "Winter glaze teacup", category: "Mugs", price: 2200, shape: mug, colour: plum,
				status:      product.Archived,
				description: "Last season's glaze, in a smaller cup.",
			},
			{
				title: "Speckled breakfast bowl", category: "Bowls", price: 2600, shape: bowl, colour: sand,
				description: "Deep enough for porridge, with iron flecks in the clay.",
			},
			{
				title: "Ramen bowl", category: "Bowls", price: 3800, shape: bowl, colour: slate,
				option:      "Glaze: Slate, Oat",
				description: "Holds a litre of broth, and keeps it hot.",
			},
			{
				title: "Bud vase", category: "Vases", price: 2400, shape: vase, colour: sage,
				description: "For the one stem that was too short for the bunch.",
			},
			{
				title: "Tall bottle vase", category: "Vases", price: 6400, shape: vase, colour: clay,
				option: "Height: 24 cm, 32 cm", step: 1800,
				description: "Unglazed outside and watertight within.",
			},
			{
				title: "Planter with saucer", category: "Planters", price: 3400, shape: planter, colour: clay,
				option: "Size: Small, Medium, Large", step: 1200,
				description: "With a drainage hole, as every planter should have.",
			},
			{
				title: "Espresso cup", category: "Mugs", price: 1800, shape: mug, colour: coal,
				description: "Thick walls and a thin lip. Holds 90 ml.",
			},
			{
				title: "Hanging planter", category: "Planters", price: 4200, shape: planter, colour: ochre,
				status:      product.Draft,
				description: "Comes with a metre of waxed cord.",
			},
			{
				title: "Everyday mug", category: "Mugs", price: 2800, shape: mug, colour: sage,
				option:      "Glaze: Sage, Oat, Ember",
				description: "Wheel-thrown stoneware with room for three fingers. Dishwasher safe.",
			},
		},
	},
	{
		Account:    Account{"Harbour Roasters", "Growth", "growth@example.com"},
		currency:   "GBP",
		timezone:   "Europe/London",
		country:    "GB",
		ordersADay: 3,
		setTier:    subscribes("growth", 0, "Pays monthly by invoice"),
		products: []sample{
			{
				title: "Decaf Colombia", category: "Coffee", price: 950, shape: pouch, colour: slate,
				option: "Bag: 250 g, 1 kg", step: 2100,
				description: "Sugarcane decaf that tastes of toffee and orange.",
			},
			{
				title: "Cold brew bottle", category: "Brewing", price: 2400, shape: bottle, colour: ochre,
				description: "Coffee in at night, filter out in the morning.",
			},
			{
				title: "Enamel camp mug", category: "Cups", price: 1400, shape: mug, colour: navy,
				option:      "Colour: Navy, Cream",
				description: "It will chip, and look better for it.",
			},
			{
				title: "Kenya Nyeri AA", category: "Coffee", price: 1350, shape: pouch, colour: plum,
				option: "Bag: 250 g, 1 kg", step: 3100,
				description: "Blackcurrant and grapefruit. Best as filter.",
			},
			{
				title: "Cupping bowl", category: "Cups", price: 700, shape: bowl, colour: coal,
				description: "The bowl that we taste every roast from.",
			},
			{
				title: "Canvas market tote", category: "Bags", price: 1600, shape: tote, colour: sand,
				description: "Carries six bags of coffee, or a week of vegetables.",
			},
			{
				title: "Brazil Cerrado", category: "Coffee", price: 850, shape: pouch, colour: ochre,
				option: "Bag: 250 g, 1 kg", step: 1900,
				description: "Hazelnut and milk chocolate, with little acidity.",
			},
			{
				title: "Spring blend", category: "Coffee", price: 1000, shape: pouch, colour: sage,
				status:      product.Draft,
				description: "The first of the new Central American harvest.",
			},
			{
				title: "Ethiopia Guji", category: "Coffee", price: 1250, shape: pouch, colour: rust,
				option: "Bag: 250 g, 1 kg", step: 2900,
				description: "A natural process lot: blueberry, jasmine and honey.",
			},
			{
				title: "Harbour espresso", category: "Coffee", price: 900, shape: pouch, colour: pine,
				option: "Bag: 250 g, 1 kg", step: 2000,
				description: "Our house blend. Sweet on its own and sturdy in milk.",
			},
		},
	},
	{
		Account:    Account{"Northline Outfitters", "Scale", "scale@example.com"},
		currency:   "USD",
		timezone:   "America/Denver",
		country:    "US",
		ordersADay: 5,
		setTier:    subscribes("scale", 12, "A year paid by invoice"),
		branding:   outdoors,
		products: []sample{
			{
				title: "Trail journal", category: "Camp", price: 1400, shape: notebook, colour: pine,
				description: "Sixty-four pages that take pencil in the rain.",
			},
			{
				title: "Titanium camp mug", category: "Camp", price: 3200, shape: mug, colour: slate,
				description: "Weighs 62 grams, and goes straight on the stove.",
			},
			{
				title: "Ridge logo tee", category: "Clothing", price: 3000, shape: tee, colour: ochre,
				option:      sizes,
				description: "Heavy organic cotton, cut a little long.",
			},
			{
				title: "Gear tote", category: "Packs", price: 4800, shape: tote, colour: coal,
				description: "Stands up by itself and can be hosed out.",
			},
			{
				title: "Insulated flask", category: "Camp", price: 3400, shape: bottle, colour: rust,
				option: "Volume: 500 ml, 750 ml, 1 l", step: 500,
				description: "Hot for twelve hours, cold for twenty-four.",
			},
			{
				title: "Watch cap", category: "Clothing", price: 2800, shape: beanie, colour: navy,
				option:      "Colour: Navy, Moss, Ember",
				description: "Ribbed merino with a deep cuff.",
			},
			{
				title: "Summit pack 18", category: "Packs", price: 8900, shape: pack, colour: ochre,
				description: "Just enough for a jacket, lunch and a rope.",
			},
			{
				title: "Nesting camp bowl", category: "Camp", price: 1600, shape: bowl, colour: sage,
				description: "Stainless steel, and four stack in the space of one.",
			},
			{
				title: "Sun hoodie", category: "Clothing", price: 6800, shape: tee, colour: sand,
				option: sizes, status: product.Draft,
				description: "A light knit that blocks the sun and dries in minutes.",
			},
			{
				title: "Trail water bottle", category: "Camp", price: 1800, shape: bottle, colour: slate,
				option:      "Colour: Slate, Moss",
				description: "A wide mouth that fits common filters.",
			},
			{
				title: "Merino base layer", category: "Clothing", price: 7400, shape: tee, colour: pine,
				option:      sizes,
				description: "Warm when wet, and wearable for a week.",
			},
			{
				title: "Traverse pack", category: "Packs", price: 16900, shape: pack, colour: rust,
				option: "Volume: 32 l, 45 l", step: 3000,
				description: "A weekend's load on a frame that you forget about.",
			},
		},
	},
	{
		Account:    Account{"Market Hall Goods", "Direct", "direct@example.com"},
		currency:   "EUR",
		timezone:   "Europe/Berlin",
		country:    "DE",
		ordersADay: 2,
		setTier:    isDirect,
		products: []sample{
			{
				title: "Pocket notebook", category: "Stationery", price: 600, shape: notebook, colour: ochre,
				option:      "Ruling: Plain, Lined, Dotted",
				description: "Stitched, so that it lies flat.",
			},
			{
				title: "Herb pot", category: "Home", price: 1200, shape: planter, colour: sage,
				description: "Fits a supermarket basil and a windowsill.",
			},
			{
				title: "Glass water carafe", category: "Home", price: 2200, shape: vase, colour: slate,
				description: "One litre, in recycled glass.",
			},
			{
				title: "Loose leaf breakfast tea", category: "Pantry", price: 750, shape: pouch, colour: navy,
				description: "Assam and Ceylon, strong enough for milk.",
			},
			{
				title: "Linen-bound notebook", category: "Stationery", price: 1900, shape: notebook, colour: plum,
				option:      "Ruling: Plain, Lined",
				description: "Paper that a fountain pen does not bleed through.",
			},
			{
				title: "Market Hall tote", category: "Bags", price: 1200, shape: tote, colour: rust,
				description: "Long handles, and a pocket for keys.",
			},
		},
	},
}
