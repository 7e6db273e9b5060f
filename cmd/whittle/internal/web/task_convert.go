package web

import (
	"bytes"
	"context"
	"io"
	"time"

	"github.com/klauspost/compress/gzip"

	"github.com/whittle/whittle/cmd/whittle/internal/view"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

// convertTask writes the file before it is asked for, so that the page can show the writer's warnings.
func convertTask(m *mip.Model, f *form) work {
	choice, packed := f.choice("format", "free-mps", "fixed-mps", "lp"), f.checked("gzip")
	format := map[string]miplib.Format{"free-mps": miplib.FreeMPS, "fixed-mps": miplib.FixedMPS, "lp": miplib.LP}[choice]
	f.notef("format %s", choice)
	key := ".mps"
	if format == miplib.LP {
		key = ".lp"
	}
	if packed {
		key += ".gz"
		f.notef("packed with gzip")
	}
	return work{run: func(ctx context.Context, _ time.Time) (outcome, error) {
		var section view.Section
		options := miplib.WriteOptions{Format: format, Warn: func(warning error) { section.Warnings = append(section.Warnings, warning.Error()) }}
		content, err := encode(ctx, m, options, packed)
		section.Text = "The file is ready: " + sizeText(int64(len(content))) + "."
		converted := file{"Model as " + key, key, func(_ context.Context, w io.Writer) error {
			_, err := w.Write(content)
			return err
		}}
		return outcome{sections: []view.Section{section}, files: []file{converted}}, err
	}}
}

func encode(ctx context.Context, m *mip.Model, options miplib.WriteOptions, packed bool) ([]byte, error) {
	var content bytes.Buffer
	if !packed {
		err := miplib.EncodeModel(ctx, &content, m, options)
		return content.Bytes(), err
	}
	packer := gzip.NewWriter(&content)
	if err := miplib.EncodeModel(ctx, packer, m, options); err != nil {
		return nil, err
	}
	err := packer.Close()
	return content.Bytes(), err
}
