#!/bin/sh
# Builds static binaries for Linux, macOS and Windows into dist/, with their checksums.
# Usage: ./release.sh [VERSION]    The version defaults to what git describes.
set -eu
cd "$(dirname "$0")"
version=${1:-$(git describe --tags --always --dirty)}

rm -rf dist
mkdir dist
for os in linux darwin windows; do
	for arch in amd64 arm64; do
		file=dist/snapscope-$os-$arch
		[ "$os" = windows ] && file=$file.exe
		CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -ldflags "-s -w -X main.version=$version" -o "$file" .
	done
done

cd dist
if command -v sha256sum >/dev/null; then
	sha256sum snapscope-* >SHA256SUMS
else
	shasum -a 256 snapscope-* >SHA256SUMS
fi
cat SHA256SUMS
