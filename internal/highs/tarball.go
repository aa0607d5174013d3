package highs

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
)

// The npm package that holds the portable build. The minified names in this
// package are those of this very file.
const (
	npmPackage    = "highs@1.15.3"
	tarballName   = "highs-1.15.3.tgz"
	tarballSHA256 = "218533577886c69023739024bb92cfc2831ba45ff1fd1fd981753c04cded9793"
)

func readTarball(path string) ([]byte, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if sum := fmt.Sprintf("%x", sha256.Sum256(data)); sum != tarballSHA256 {
		return nil, fmt.Errorf("%s has the SHA-256 %s, not %s", path, sum, tarballSHA256)
	}
	unzipped, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	for archive := tar.NewReader(unzipped); ; {
		header, err := archive.Next()
		if err != nil {
			return nil, err
		}
		if header.Name == "package/build/highs.wasm" {
			return io.ReadAll(archive)
		}
	}
}

func download(dir string) ([]byte, error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, err
	}
	scratch, err := os.MkdirTemp(dir, "download-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	npm := exec.Command("npm", "pack", npmPackage)
	npm.Dir = scratch
	if out, err := npm.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("npm pack: %w: %s", err, out)
	}
	wasm, err := readTarball(filepath.Join(scratch, tarballName))
	if err != nil {
		return nil, err
	}
	return wasm, os.Rename(filepath.Join(scratch, tarballName), filepath.Join(dir, tarballName))
}
