package web

import (
	"context"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

func TestEachJobKeepsItsFiles(t *testing.T) {
	c := newClient(t, 1, Megabyte)
	model := c.load("loose.lp", loose())
	first := c.run(model+"/solve", "gap=1000")
	own := c.call("GET", model+"/solve/.sol", "", http.StatusOK).Body.String()
	for range keptJobs - 1 {
		c.run(model+"/solve", "time-limit=0")
	}
	if got := c.call("GET", model+"/solve/.sol?job="+first.ID, "", http.StatusOK).Body.String(); got != own {
		t.Errorf("the first job's solution went from %q to %q", own, got)
	}
	mustLack(t, c.await(model+"/solve").HTML, "no time limit") // the latest, by default
	c.run(model+"/solve", "time-limit=0")
	mustHold(t, c.call("GET", model+"/solve/.sol?job="+first.ID, "", http.StatusGone).Body.String(), "run the job again")
}

func TestListedJobsGiveNoAccessToModels(t *testing.T) {
	c := newClient(t, 1, Megabyte)
	model := c.load("split.lp", endless())
	id := decode[jobState](c, c.call("POST", model+"/solve", "", http.StatusOK)).ID
	list := c.call("GET", "/jobs", "", http.StatusOK).Body.String()
	mustHold(t, list, id, "split.lp")
	mustLack(t, list, strings.TrimPrefix(model, "/models/"))
	c.call("GET", "/models/"+id, "", http.StatusGone)
	c.call("DELETE", "/jobs/other", "", http.StatusNotFound)
	c.call("DELETE", "/jobs/"+id, "", http.StatusNoContent)
	mustHold(t, c.call("GET", "/jobs", "", http.StatusOK).Body.String(), "[]")
	c.call("POST", model+"/relax", "", http.StatusOK)
}

func TestGapFields(t *testing.T) {
	c := newClient(t, 1, Megabyte)
	model := c.load("odd.mps", oddNames)
	for settings, want := range map[string]string{"": "gap 0.01%", "gap=1": "gap 100%", "gap-percent=1": "gap 1%", "gap-percent=0": "gap 0%"} {
		mustHold(t, c.run(model+"/solve", settings).HTML, want)
	}
	mustHold(t, c.call("POST", model+"/solve", "gap=1&gap-percent=1", http.StatusBadRequest).Body.String(), "not both")
	mustHold(t, c.call("POST", model+"/solve", "gap-percent=-1", http.StatusBadRequest).Body.String(), "the gap percent is")
}

func TestWhyKeepsNamesAsText(t *testing.T) {
	c := newClient(t, 1, Megabyte)
	model := c.load("odd.mps", oddNames)
	mustHold(t, c.run(model+"/why", "").HTML, "The model is feasible")
	c.call("POST", model+"/why", "time-limit=soon", http.StatusBadRequest)

	infeasible := strings.NewReplacer("need", "=need", "ENDATA", " UP bound "+markup+" 1\nENDATA").Replace(oddNames)
	model = c.load("odd.mps", infeasible)
	html := c.run(model+"/why", "").HTML
	mustHold(t, html, "&lt;img/src=x")
	mustLack(t, html, markup)
	mustHold(t, c.call("GET", model+"/why/-repair.csv", "", http.StatusOK).Body.String(), "row,'=need,lower,5,4,1")
	repaired := c.load("repaired.mps", c.call("GET", model+"/why/-repaired.mps", "", http.StatusOK).Body.String())
	if state := c.run(repaired+"/solve", ""); state.Infeasible || !strings.Contains(state.HTML, "optimal") {
		t.Errorf("the repaired model is not solved: %+v", state)
	}
}

func TestOnlyLinearProgramsHaveDuals(t *testing.T) {
	c := newClient(t, 1, Megabyte)
	for _, text := range []string{withLogical, doubtful} {
		model := c.load("model.lp", text)
		mustLack(t, c.run(model+"/solve", "").HTML, "Duals")
		mustHold(t, c.run(model+"/relax", "method=ipm&presolve=on").HTML, "Side from")
	}
	model := c.load("bare.lp", "Minimize\n x\nSubject To\nBounds\n x >= 2\nEnd\n")
	mustHold(t, c.run(model+"/solve", "presolve=on").HTML, "has no duals", "Cost from")
}

func TestSensitivitySaysWhatIsMissing(t *testing.T) {
	m, err := miplib.DecodeModel(t.Context(), strings.NewReader(workshop), "workshop.lp", miplib.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	solved, err := lp.Solve(t.Context(), m, lp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for _, test := range []struct {
		ctx     context.Context
		optimum *mip.Solution
		want    string
		files   int
	}{
		{t.Context(), &mip.Solution{Values: solved.Solution.Values}, "Side from", 2},
		{stopped, solved.Solution, "The ranges are missing: the job was stopped first", 1},
	} {
		var done outcome
		done.addSensitivity(test.ctx, m, test.optimum, "", time.Second)
		html, err := render(done.sections...)
		if mustHold(t, html, test.want, "<td>1.5"); err != nil || len(done.files) != test.files {
			t.Errorf("%d files, want %d: %v", len(done.files), test.files, err)
		}
	}
}
