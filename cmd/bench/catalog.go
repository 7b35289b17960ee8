package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

var (
	adjectives = strings.Fields("Alpine Brushed Classic Dappled Everyday Folding Glazed Heavy " +
		"Insulated Jointed Knitted Light Marbled Nordic Oiled Pleated")
	materials = strings.Fields("ash bamboo canvas denim enamel felt glass hemp iron " +
		"jute leather merino oak pewter rattan steel")
	nouns = strings.Fields("apron basket candle dish easel flask gloves hamper " +
		"jacket kettle lamp mug notebook planter rug stool")
	sizes = []string{"S", "M", "L", "XL"}
)

// catalog writes a seeded file in Stratos's own columns, and counts its
// products. Each has one to four variants, and every field but one filled in.
func (r *runner) catalog(rows int) (path string, products int, err error) {
	path = filepath.Join(r.dir, fmt.Sprint(rows, ".csv"))
	file, err := os.Create(path)
	if err != nil {
		return "", 0, err
	}
	w := bufio.NewWriter(file)
	random := rand.New(rand.NewPCG(1, 1))
	pick := func(words []string) string { return words[random.IntN(len(words))] }
	fmt.Fprintln(w, "handle,title,description,status,brand,category,tags,images,"+
		"option1_name,option1_value,sku,barcode,price,compare_at_price,stock,weight_grams")
	for row := 0; row < rows; products++ {
		adjective, material, noun := pick(adjectives), pick(materials), pick(nouns)
		title := fmt.Sprintf("%s %s %s %d", adjective, material, noun, products)
		handle := strings.ToLower(strings.ReplaceAll(title, " ", "-"))
		own := fmt.Sprintf(`%s,"<p>A %s made of %s, to be used every day for many years. `+
			`Wipe it clean, and dry it well.</p>",active,%s Works,%s,"%s, %s",https://pictures.example/%s.jpg,Size`,
			title, noun, material, pick(adjectives), noun, material, pick(materials)+"-free", handle)
		for _, size := range sizes[:min(1+random.IntN(len(sizes)), rows-row)] {
			row++
			fmt.Fprintf(w, "%s,%s,%s,SKU-%07d,%013d,%d.%02d,,%d,%d\n", handle, own, size, row, 4_000_000_000_000+row,
				1+random.IntN(200), random.IntN(100), random.IntN(500), 50+random.IntN(2000))
			own = ",,,,,,,"
		}
	}
	return path, products, errors.Join(w.Flush(), file.Close())
}
