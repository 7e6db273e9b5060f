package view

import (
	"fmt"
	"html/template"
	"image/color"
	"strings"

	// Package plot itself is left out: it parses twelve fonts as the program starts,
	// whatever the command. Its drawing layer does not, and the browser sets the text.
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// The canvas is stretched to the window, but its lines keep their width in pixels.
const (
	canvasWidth, canvasHeight      = 1000, 400
	gridWidth, lineWidth, dotWidth = 1, 2.25, 8
)

// Each colour shows on both a light and a dark page.
var (
	teal    = color.NRGBA{0x13, 0x8a, 0x82, 0xff}
	orange  = color.NRGBA{0xd9, 0x73, 0x1f, 0xff}
	grid    = color.NRGBA{0x88, 0x84, 0x7a, 0x38}
	palette = [...]color.NRGBA{
		teal, orange, {0x6a, 0x6f, 0xd8, 0xff}, {0xc9, 0x4f, 0x86, 0xff}, {0x8a, 0x99, 0x24, 0xff}, {0x84, 0x8b, 0x94, 0xff},
	}
)

func key(label string, c color.NRGBA) Key {
	return Key{label, template.CSS(fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B))}
}

// Chart is a drawing with its axes. The labels stay out of the drawing, so
// that they keep their size in a narrow window and no name ever enters SVG.
type Chart struct {
	Description, XLabel, Note string
	X, Y                      axis
	Drawing                   template.HTML
}

type point struct{ x, y float64 }

// staircase is a value that holds from each of its points to the next.
type staircase struct {
	points []point
	color  color.NRGBA
	dotted bool
}

// draw draws each staircase on to the value end of the x axis. The first lies on top.
func (c *Chart) draw(end float64, stairs ...staircase) {
	svg := vgsvg.New(canvasWidth, canvasHeight)
	canvas := draw.New(svg)
	thin := draw.LineStyle{Color: grid, Width: gridWidth}
	for _, t := range c.Y.Ticks {
		y := canvas.Y(c.Y.position(t.value))
		canvas.StrokeLine2(thin, canvas.Min.X, y, canvas.Max.X, y)
	}
	for _, t := range c.X.Ticks {
		x := canvas.X(c.X.position(t.value))
		canvas.StrokeLine2(thin, x, canvas.Min.Y, x, canvas.Max.Y)
	}
	for k := range stairs {
		c.drawStaircase(&canvas, &stairs[len(stairs)-1-k], end)
	}
	var text strings.Builder
	_, _ = svg.WriteTo(&text) // A Builder does not fail.
	_, element, _ := strings.Cut(text.String(), "<svg")
	c.Drawing = template.HTML(`<svg aria-hidden="true" preserveAspectRatio="none"` + element)
}

func (c *Chart) drawStaircase(canvas *draw.Canvas, s *staircase, end float64) {
	place := func(x, y float64) vg.Point {
		// A value far outside is moved near, where clipping is exact.
		return vg.Point{X: canvas.X(c.X.position(x)), Y: canvas.Y(min(max(c.Y.position(y), -1), 2))}
	}
	var line []vg.Point
	var dots [][]vg.Point
	for k, p := range s.points {
		next := end
		if k+1 < len(s.points) {
			next = s.points[k+1].x
		}
		start := place(p.x, p.y)
		if line = append(line, start, place(next, p.y)); s.dotted && canvas.ContainsY(start.Y) {
			dots = append(dots, []vg.Point{start, start}) // unlike a circle, a line's round end is not stretched
		}
	}
	canvas.StrokeLines(draw.LineStyle{Color: s.color, Width: lineWidth}, canvas.ClipLinesY(line)...)
	canvas.StrokeLines(draw.LineStyle{Color: s.color, Width: dotWidth}, dots...)
}
