#!/usr/bin/env bash
# Check the pinned digests at the AVX-512 level on a machine that lacks it, under the emulator Bochs.
# QEMU has no AVX-512, and Bochs emulates only whole computers, so this boots a small Linux.
#
# Build the project in place first. It needs Debian 12 with the packages bochs, bochs-term, bochsbios,
# vgabios, syslinux, mtools, busybox-static, cpio and e2fsprogs. It installs nothing: Linux is
# unpacked in build/avx512, or in $AVX512_HOME.
set -euo pipefail
cd "$(dirname "$0")/.."
project=$PWD
home=$(realpath -m "${AVX512_HOME:-build/avx512}")
mkdir -p "$home"
cd "$home"
if [ ! -e linux ]; then
    apt-get -qq download "$(apt-cache depends linux-image-cloud-amd64 | awk '/Depends/ {print $2}')"
    dpkg-deb -x linux-image-*.deb linux
fi
rm -rf start disk ./*.img ./*.lock console
mkdir -p start/{bin,disk} disk/{dev,proc,site,tmp}

echo "== A disk with this Python, NumPy, SciPy and the project"
python=$(realpath "$(command -v python)")
library=$(python -c 'import sysconfig; print(sysconfig.get_path("stdlib"))')
packages=$(python -c 'import numpy; print(numpy.__path__[0] + "/..")')
tar -cP --exclude=site-packages --exclude=test "$python" "$library" | tar -x -C disk 2>/dev/null
cp -a "$packages"/{numpy,scipy}{,.libs} "$project/ggdfast" "$project/tests/support" disk/site
ldd "$python" $(find disk -name '*.so') 2>/dev/null | grep -o '/[^ ]* (' | tr -d ' (' | sort -u |
    grep -v "^$home" | xargs cp -L --parents -t disk
python -m compileall -q disk/site/{numpy,scipy,ggdfast} -x /tests/ -s disk -p /
mke2fs -q -t ext4 -d disk disk.img 1008M

echo "== A disk to boot from"
cp /bin/busybox start/bin
count=10  # The modules are numbered in the order in which they must load.
for module in scsi_common scsi_mod libata ata_piix sd_mod; do
    find linux -name "$module.ko" -exec cp {} "start/$((++count)).ko" \;
done
cat >start/init <<END
#!/bin/busybox sh
busybox mkdir -p /dev && busybox mount -t devtmpfs dev /dev
for module in /*.ko; do busybox insmod \$module; done
busybox sleep 2 && busybox mount -t ext4 /dev/sdb /disk
busybox mount -t devtmpfs dev /disk/dev && busybox mount -t proc proc /disk/proc
export PYTHONPATH=/site OPENBLAS_NUM_THREADS=1 GGDFAST_SIMD=avx512
for name in streams released_streams; do
    busybox chroot /disk $python /site/support/\$name.py 2>&1 | busybox sed "s/^/\$name: /"
done
busybox sleep 1 && busybox poweroff -f
END
chmod +x start/init
(cd start && find . | cpio --quiet -o -H newc) >initrd
# Bochs misreports the size of the compact form of saved registers, and Linux would turn AVX off.
options="console=ttyS0 quiet mitigations=off clearcpuid=xsaves,xsavec"
echo "DEFAULT vmlinuz initrd=initrd $options" >syslinux.cfg
mformat -C -i boot.img -t 64 -h 16 -s 63
mcopy -i boot.img linux/boot/vmlinuz-* ::vmlinuz
mcopy -i boot.img initrd syslinux.cfg ::
syslinux boot.img

echo "== The digests"
cat >bochsrc <<END
cpu: model=corei7_skylake_x, ips=100000000
megs: 1024
ata0-master: type=disk, path=boot.img
ata0-slave: type=disk, path=disk.img
boot: disk
com1: enabled=1, mode=file, dev=console
display_library: term
sound: driver=dummy
log: bochs.log
END
# Debian's Bochs starts in its debugger, and ends with an error when its guest powers off.
printf 'continue\nquit\n' >commands
TERM=dumb bochs -q -f bochsrc -rc commands </dev/null >screen 2>&1 || true
for name in streams released_streams; do
    sed -n "s/\r//; s/^$name: //p" console >"$name.json"
    diff -I '"level"' "$project/tests/data/$name.json" "$name.json"
done
grep -q '"level": "avx512"' streams.json
echo "All are as pinned."
