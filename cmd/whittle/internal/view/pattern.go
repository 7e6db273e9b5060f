package view

import (
	"bytes"
	"encoding/base64"
	"html/template"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

const (
	// maxCells along each side keeps a picture under 70 kB.
	maxCells = 320
	// shades of each of two colours, and the blank, fit in four bits.
	shades = 7
	// A side of at most tiledCells is drawn in about tiledPixels, or the browser's scaling would blur it.
	tiledCells, tiledPixels = 64, 640
	// widest is the greatest ratio of a picture's width to its height.
	widest = 2.2
)

// Picture shows where a matrix has entries.
type Picture struct {
	Title, Caption string
	// Source is empty if there is nothing to show.
	Source template.URL
	Aspect float64
}

// pattern counts a matrix's entries in a grid of cells, the plain and the marked apart.
type pattern struct {
	rows, columns int
	height, width int
	plain, marked []int32
}

func newPattern(rows, columns int) *pattern {
	p := &pattern{rows: rows, columns: columns, height: min(rows, maxCells), width: min(columns, maxCells)}
	p.plain, p.marked = make([]int32, p.height*p.width), make([]int32, p.height*p.width)
	return p
}

func (p *pattern) y(row int32) int  { return int(int64(row) * int64(p.height) / int64(p.rows)) }
func (p *pattern) x(column int) int { return int(int64(column) * int64(p.width) / int64(p.columns)) }

// matrixPattern marks the entries in the given rows and columns, which may be nil.
func matrixPattern(m *mip.Model, markedRows, markedColumns []bool) *pattern {
	p := newPattern(m.NumRows(), m.NumCols())
	for j := range m.NumCols() {
		rows, _ := m.Column(j)
		x := p.x(j)
		for _, i := range rows {
			if cell := p.y(i)*p.width + x; markedRows != nil && (markedRows[i] || markedColumns[j]) {
				p.marked[cell]++
			} else {
				p.plain[cell]++
			}
		}
	}
	return p
}

func matrixPicture(title string, m *mip.Model, p *pattern) Picture {
	return p.picture(title, count(m.NumRows())+" × "+count(m.NumCols())+", "+counted(m.NumNonzeros(), "nonzero"))
}

func (p *pattern) picture(title, caption string) Picture {
	aspect := min(max(float64(p.columns)/float64(max(p.rows, 1)), 1), widest)
	return Picture{Title: title, Caption: caption, Source: p.source(), Aspect: aspect}
}

// tile returns the pixels of each of so many cells, and how many of them part it from the last.
func tile(cells int) (size, gap int) {
	const tileGap = 2
	if cells > tiledCells {
		return 1, 0
	}
	return tiledPixels / cells, tileGap
}

// source returns the picture as a PNG file in a URL.
func (p *pattern) source() template.URL {
	if len(p.plain) == 0 {
		return ""
	}
	tileWidth, gapWidth := tile(p.width)
	tileHeight, gapHeight := tile(p.height)
	picture := image.NewPaletted(image.Rect(0, 0, p.width*tileWidth, p.height*tileHeight), shadePalette())
	inks := p.inks()
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			if x%tileWidth >= gapWidth && y%tileHeight >= gapHeight {
				picture.SetColorIndex(x, y, inks[y/tileHeight*p.width+x/tileWidth])
			}
		}
	}
	var file bytes.Buffer
	_ = png.Encode(&file, picture) // It fails only for an empty picture.
	return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(file.Bytes()))
}

// inks gives each cell the colour of most of its entries, darker by the logarithm of their number.
func (p *pattern) inks() []uint8 {
	totals := slices.Clone(p.plain)
	for cell, n := range p.marked {
		totals[cell] += n
	}
	inks, fullest := make([]uint8, len(totals)), math.Log1p(float64(slices.Max(totals)))
	for cell, n := range totals {
		if n == 0 {
			continue
		}
		inks[cell] = uint8(min(math.Ceil(shades*math.Log1p(float64(n))/fullest), shades))
		if p.marked[cell] > p.plain[cell] {
			inks[cell] += shades
		}
	}
	return inks
}

func shadePalette() color.Palette {
	const palest = 0x70 // a lone entry must still show
	colors := color.Palette{color.Transparent}
	for _, c := range []color.NRGBA{teal, orange} {
		for shade := range shades {
			c.A = uint8(palest + (0xff-palest)*shade/(shades-1))
			colors = append(colors, c)
		}
	}
	return colors
}
