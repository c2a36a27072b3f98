package anneal

// These values were chosen on short runs over several of PESPlib's networks
// together. Temperatures and penalties are shares of the graph's scale.
const (
	// A broken arc's penalty grows with each sweep, and a kept one's decays.
	penaltyGrowth, penaltyDecay, penaltyFloor = 1.1, 0.999, 0.3
	// repairPenalty outweighs what a line can gain by breaking an arc.
	repairPenalty = 3.0

	// clusterShare is how many clusters a sweep shifts for each line.
	clusterShare   = 0.15
	largestCluster = 40.0 // in lines
	// stintSweeps is how long one draw of clusters and trees serves.
	stintSweeps = 16

	// A run of leastBreedSweeps or more spends founderShare on founders, and goes
	// on with their children until breedShare is done.
	leastBreedSweeps         = 1500
	founderShare, breedShare = 0.2, 0.95
	maxFounders              = 192
	// A child takes between these shares of the lines from its second parent.
	leastGraft, mostGraft = 0.1, 0.5
	// One generation in shakeEvery is shaken, and the others are mended.
	shakeEvery = 12
)

var (
	founding = cooling{from: 0.3, to: 0.04, quench: 0.15, sweeps: 160}
	mending  = cooling{from: 0.06, to: 0.03, quench: 0.3, sweeps: 16}
	shaking  = cooling{from: 0.2, to: 0.04, quench: 0.15, sweeps: 96}

	// These last for the rest of a run.
	single    = cooling{from: 0.3, to: 0.03, quench: 0.08}
	polishing = cooling{from: 0.05, to: 0.01, quench: 0.08}
	refining  = cooling{from: 0.03, to: 0.008, quench: 0.08}
)
