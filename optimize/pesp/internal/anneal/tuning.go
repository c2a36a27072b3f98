package anneal

// These values were chosen on short runs over PESPlib's and TimPassLib's
// networks together. Temperatures and penalties are shares of the graph's scale.
const (
	hot, cold = 0.3, 0.03
	// warm is where a local run starts.
	warm = 0.03
	// A broken arc's penalty grows with each sweep, and a kept one's decays.
	penaltyGrowth, penaltyDecay, penaltyFloor = 1.1, 0.999, 0.3

	// clusterShare is how many clusters a sweep shifts for each line.
	clusterShare   = 0.15
	largestCluster = 40.0 // in lines
	// stintSweeps is how long one draw of clusters and trees serves.
	stintSweeps = 16

	// walkerSweeps is the shortest cooling for which another walker is added.
	walkerSweeps = 2000
	// turnover is how often each walker is replaced in a run, on average.
	turnover = 3.0
)
