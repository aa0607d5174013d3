package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestArchivesKeepContentModeAndTime(t *testing.T) {
	source := filepath.Join(t.TempDir(), "built")
	require.NoError(t, os.WriteFile(source, []byte("code"), 0o600))
	b := bundle{"top", time.Date(2026, 3, 2, 8, 0, 0, 0, time.UTC), []member{{"jitsched", source, 0o755}}}
	expect := func(name string, info fs.FileInfo, content io.Reader) {
		data, err := io.ReadAll(content)
		require.NoError(t, err)
		assert.Equal(t, "top/jitsched", name)
		assert.Equal(t, "code", string(data))
		assert.Equal(t, fs.FileMode(0o755), info.Mode())
		assert.Equal(t, b.modified, info.ModTime().UTC())
	}

	data, err := packTarGz(b)
	require.NoError(t, err)
	unzipped, err := gzip.NewReader(bytes.NewReader(data))
	require.NoError(t, err)
	tarball := tar.NewReader(unzipped)
	header, err := tarball.Next()
	require.NoError(t, err)
	expect(header.Name, header.FileInfo(), tarball)

	data, err = packZip(b)
	require.NoError(t, err)
	zipped, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	content, err := zipped.File[0].Open()
	require.NoError(t, err)
	expect(zipped.File[0].Name, zipped.File[0].FileInfo(), content)
}

func TestEveryLinkedModuleHasALicence(t *testing.T) {
	t.Chdir("../..")
	licences, err := platform{"windows", "amd64"}.licences()
	require.NoError(t, err)
	var names []string
	for _, licence := range licences {
		names = append(names, licence.name)
	}
	assert.Subset(t, names, []string{"licenses/go/LICENSE", "licenses/github.com/tetratelabs/wazero/NOTICE"})
}

func TestAnUnknownTargetIsRefused(t *testing.T) {
	require.ErrorContains(t, release(t.TempDir(), []string{"linux/amd64", "plan9"}), `"plan9" is not one of`)
}
