package search

var (
	near       float64 = 3
	blockPlain float64 = 1
	blockSetup float64 = 6
	crossLen   float64 = 2
	crossReach float64 = 8
	ruinSize   float64 = 12
	ruinString float64 = 6
	ruinFar    float64 = 0.3
	ordDue     float64 = 0.15
	ordElig    float64 = 0.2
	ordLong    float64 = 0.25
	blink      float64 = 0.02
	depth      float64 = 6
	kickLen    float64 = 4
	kickSpan   float64 = 30
	kicks      float64 = 3
	pKick      float64 = 0.02
	pDescend   float64 = 0.02
	hot        float64 = 0.2
	cold       float64 = 0.005
	warm       float64 = 0.05
	gain       float64 = 0.05
	roundLen   float64 = 3000
	poolSize   float64 = 8
)
