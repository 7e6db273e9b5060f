// Package view shows models and results as HTML, for the reports and for the
// local page alike.
//
// A view is a [Section] of plain data, and one template renders them all, so
// whatever comes from a model is escaped in one place. The size of a view does
// not grow with the model's.
package view
