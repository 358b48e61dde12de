#!/bin/sh
# Builds static binaries for Linux, macOS and Windows into dist/, with their notices and checksums.
# Usage: ./release.sh [VERSION]    The version defaults to what git describes.
set -eu
cd "$(dirname "$0")"
version=${1:-$(git describe --tags --always --dirty)}
targets="linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64"
export CGO_ENABLED=0

rm -rf dist
mkdir dist

# The notices cover every module that any of the binaries contains. Each binary carries them too.
carried=internal/notices/NOTICES.txt
trap 'rm -f "$carried" dist/modules' EXIT
for target in $targets; do
	GOOS=${target%/*} GOARCH=${target#*/} go list -deps \
		-f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}} {{.Dir}}{{end}}{{end}}' . >>dist/modules
done
LC_ALL=C sort -u dist/modules | go run ./internal/notices/collect >"$carried"
cp "$carried" dist/

for target in $targets; do
	os=${target%/*}
	arch=${target#*/}
	file=dist/snapscope-$os-$arch
	[ "$os" = windows ] && file=$file.exe
	GOOS=$os GOARCH=$arch go build -tags release -trimpath -ldflags "-s -w -X main.version=$version" -o "$file" .
done

if command -v sha256sum >/dev/null; then
	(cd dist && sha256sum snapscope-* NOTICES.txt >SHA256SUMS)
else
	(cd dist && shasum -a 256 snapscope-* NOTICES.txt >SHA256SUMS)
fi
cat dist/SHA256SUMS
