package web

import (
	"context"
	"io"
	"mime"
	"net/http"
)

// file is a result that can be downloaded.
type file struct {
	Label string `json:"label"`
	// Key names the file in its URL, and ends the name that it is saved under.
	Key   string `json:"key"`
	write func(context.Context, io.Writer) error
}

func download(w http.ResponseWriter, r *http.Request, j *job) error {
	for _, f := range j.state().Files {
		if f.Key != r.PathValue("file") {
			continue
		}
		w.Header().Set("Content-Type", "application/octet-stream")
		w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": j.stem + f.Key}))
		if err := f.write(r.Context(), w); err != nil {
			panic(http.ErrAbortHandler) // breaks the connection, or half a file would pass for a whole one
		}
		return nil
	}
	return refusef(http.StatusNotFound, "the job has no such file")
}
