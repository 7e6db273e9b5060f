// Package web is the local page of "whittle serve".
//
// The server keeps uploaded models in memory, each with its latest few jobs of
// each task. The page polls a job and shows the HTML that package view made of it.
// A task's routes mean its latest job, unless the query names one: ?job=ID.
// The routes serve that page alone and are not meant for programs.
//
// The page has no password, so these guards hold:
//
//   - Host: must be localhost, a loopback address, the address that the request arrived at, or the
//     name given to --listen
//   - Origin, Sec-Fetch-Site: if sent, must be the page's own. Another site may only link to the
//     page
//   - Models: are known by random ids, which are never listed
//   - Running jobs: are listed with their file's name, under ids that serve only to stop them
//   - Names in pages: are escaped, and never enter an SVG drawing. The page's security policy
//     allows its own script alone
//   - Names of downloads: keep letters, digits, - and . of the upload's name; the rest become _
//   - Names in CSV: get an apostrophe before a =, +, - or @ that a spreadsheet could take for a
//     formula's start. The solution file has no such marks
package web
