#!/bin/sh
# Draws the manual's pictures again, with the program's own plot command.
set -eu
cd "$(dirname "$0")/../.."

# picture NAME SIZE ARGUMENTS...
picture() {
	name=$1 size=$2
	shift 2
	go run . plot "$@" --size "${size}px" --bare -o "docs/pictures/$name.png"
}

picture truss 480x340 truss
picture before-fold 380x240 well --at 0.8
picture at-fold 380x240 well --at 0.8463
picture snap 720x360 snap --potential exact
picture beam 720x320 curve --preset beam
picture record 720x340 curve docs/synthetic-dome.csv
picture loop 720x340 loop --preset stack
picture odds 720x320 odds --preset three-units --scatter 2%
