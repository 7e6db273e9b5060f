package command

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"

	"github.com/rogpeppe/go-internal/testscript"
)

// isolateDownloads gives a script a cache of its own, and a mirror on loopback
// that serves its folder "mirror", so that no script can reach MIPLIB.
func isolateDownloads(env *testscript.Env) {
	server := httptest.NewServer(http.FileServer(http.Dir(filepath.Join(env.WorkDir, "mirror"))))
	env.Defer(server.Close)
	env.Setenv("WHITTLE_MIRROR", server.URL)
	env.Setenv("WHITTLE_CACHE", filepath.Join(env.WorkDir, "cache"))
}
