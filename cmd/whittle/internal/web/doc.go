// Package web is the local page of "whittle serve".
//
// The server keeps uploaded models in memory, each with its latest job of each
// task. The page polls a job and shows the HTML that package view made of it.
// The routes serve that page alone and are not meant for programs.
package web
