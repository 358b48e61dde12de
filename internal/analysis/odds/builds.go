// Package odds tells how often each outcome comes when a setup is built from parts that scatter.
//
// A build depends on the seed, its number and the names of what scatters, and on nothing else. So
// the answer is the same for any number of workers, and changes smoothly with any parameter.
package odds

import (
	"hash/fnv"
	"math/rand/v2"

	"snapscope/internal/files/setup"
)

// DefaultSeed gives the builds of the commands and the explorer.
const DefaultSeed = 1

// Builds is an endless, repeatable series of the errors of a setup's parts.
type Builds struct {
	Variations []setup.Variation
	seed       uint64
	streams    []uint64 // one for each variation, from its name
}

// NewBuilds returns those of the setup's scatter.
func NewBuilds(s setup.Setup, seed uint64) Builds {
	b := Builds{Variations: s.Variations(), seed: seed}
	for _, v := range b.Variations {
		hash := fnv.New64a()
		hash.Write([]byte(v.Parameter.Name))
		b.streams = append(b.streams, hash.Sum64())
	}
	return b
}

// Normal returns by how many standard deviations a variation is off in a build.
func (b Builds) Normal(build, variation int) float64 {
	source := rand.NewPCG(mix(b.streams[variation]+mix(b.seed)), mix(uint64(build)))
	return rand.New(source).NormFloat64()
}

// mix is SplitMix64's output function, which takes neighbouring numbers far apart.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Of returns a build of s, which may differ in its numbers from the setup that the builds were made for.
// A wide scatter can take a parameter out of its range, which the solvers then refuse.
func (b Builds) Of(s setup.Setup, build int) setup.Setup {
	settings := make([]setup.Setting, 0, len(b.Variations))
	for k, v := range b.Variations {
		if v.Acts(s) { // setting a turn or a hold of 0 would remove the legs
			value := v.Drawn(v.Parameter.Get(s), b.Normal(build, k))
			settings = append(settings, setup.Setting{Parameter: v.Parameter, Value: value})
		}
	}
	s.Set(settings...)
	return s
}
