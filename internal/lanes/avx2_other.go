//go:build !amd64 || purego

package lanes

// hasAVX2 is false here, so the functions below are never called.
var hasAVX2 = false

func addScaledAVX2(*float64, float64, *float64, int)                            {}
func dotAVX2(_, _ *float64, _ int) float64                                      { return 0 }
func argMaxAVX2(*float64, int) int                                              { return 0 }
func nonzerosAVX2(*int32, *float64, float64, int) int                           { return 0 }
func gatherAVX2(*int32, *float64, *float64, *int32, *float64, float64, int) int { return 0 }
func ratioMaskAVX2(*RatioFilter, *float64, *float64, *float64, int) uint64      { return 0 }
func rowStepAVX2(*RowStep, int)                                                 {}
func addChunksAVX2(*float64, float64, *int32, *float64, int)                    {}
func dotChunksAVX2(*float64, *int32, *float64, int) float64                     { return 0 }
