#!/usr/bin/env bash
# Writes tests/fixtures/video: a tiny synthetic clip for each container, codec and quirk that the reader must handle,
# with what ffmpeg itself decodes from each. Needs an ffmpeg with x264, x265, Xvid and libvpx, as Debian's has.
set -euo pipefail
cd "$(dirname "$0")/.."
folder=tests/fixtures/video
rm -rf "$folder"
mkdir -p "$folder"

# clip NAME FRAMES SIZE OPTION...: a moving test pattern in which no two frames are alike.
clip() {
  ffmpeg -v error -f lavfi -i "testsrc2=size=128x96:rate=30,trim=end_frame=$2,scale=$3,setsar=1,hue=h=7*n" "${@:4}" \
    -fflags +bitexact -flags:v +bitexact "$folder/$1"
}
copy() { ffmpeg -v error "${@:2}" -c copy -fflags +bitexact "$folder/$1"; }

x264=(-c:v libx264 -crf 30 -pix_fmt yuv420p -g 12 -bf 3 -b_strategy 0)
x265=(-c:v libx265 -crf 32 -x265-params log-level=none:keyint=12:bframes=3:b-adapt=0:open-gop=1:info=0)
uneven=(-vf 'settb=1/1000,setpts=500+33*N+9*mod(N*N\,3)+300*gt(N\,20)' -fps_mode passthrough -enc_time_base 1/1000)

clip h264-variable-rate.mp4 40 64x48 "${x264[@]}" "${uneven[@]}" -movflags +faststart
clip h264-open-gop.mkv 40 64x48 "${x264[@]}" -x264-params open-gop=1 -colorspace bt709 -color_range tv
clip h264-b-frames.avi 40 64x48 "${x264[@]}"
clip h264-fragmented.mp4 40 64x48 "${x264[@]}" -movflags +frag_keyframe+empty_moov
clip h264-with-audio.mov 40 64x48 -f lavfi -i sine=d=1.3:r=8000 -map 1 -map 0 -b:a 8k "${x264[@]}"
clip h264-422-10bit.mp4 6 64x48 -c:v libx264 -crf 30 -pix_fmt yuv422p10le
clip h264-444-full-range.mkv 6 63x47 -c:v libx264 -crf 30 -pix_fmt yuvj444p -colorspace bt709
clip h264-rgb.mkv 6 64x48 -c:v libx264rgb -crf 30
clip hevc-open-gop.mp4 40 64x48 "${x265[@]}"
clip hevc-hdr-10bit.mov 6 64x48 "${x265[@]}" -pix_fmt yuv420p10le -colorspace bt2020nc -color_trc arib-std-b67
clip mpeg4.mp4 40 64x48 -c:v mpeg4 -q:v 12 -g 12
clip mpeg4-b-frames.avi 40 64x48 -c:v mpeg4 -q:v 12 -g 12 -bf 2
clip xvid-packed.avi 40 64x48 -c:v libxvid -q:v 12 -g 12 -bf 2
clip msmpeg4.avi 20 64x48 -c:v msmpeg4 -q:v 12 -g 12
clip wmv1.wmv 20 64x48 -c:v wmv1 -q:v 12 -g 12
clip wmv2.wmv 40 64x48 -c:v wmv2 -q:v 12 -g 12 "${uneven[@]}"
clip mjpeg.avi 8 64x48 -c:v mjpeg -q:v 12 -pix_fmt yuvj422p
clip vp8.webm 40 64x48 -c:v libvpx -b:v 40k -g 12
clip vp9-odd-size.webm 40 63x47 -c:v libvpx-vp9 -b:v 40k -g 12 -pix_fmt yuv420p
clip ffv1-grey-16bit.mkv 3 32x24 -c:v ffv1 -pix_fmt gray16le
clip raw-bgr.avi 3 30x22 -c:v rawvideo -pix_fmt bgr24
clip raw-palette.avi 3 32x24 -c:v rawvideo -pix_fmt pal8
clip raw-yuy2.avi 3 32x24 -c:v rawvideo -pix_fmt yuyv422
clip png-48bit.mov 2 32x24 -c:v png -pix_fmt rgb48be
clip unsupported-codec.avi 2 32x24 -c:v magicyuv -pix_fmt yuv420p
ffmpeg -v error -f lavfi -i sine=d=0.2:r=8000 -fflags +bitexact "$folder/unsupported-audio-only.mp4"

copy h264-trimmed.mp4 -ss 0.5 -i "$folder/h264-with-audio.mov" -an
copy h264-copied-from-avi.mp4 -i "$folder/h264-b-frames.avi"
for degrees in 90 180 270; do
  copy "h264-rotated-$degrees.mp4" -i "$folder/h264-with-audio.mov" -an -t 0.1 -metadata:s:v "rotate=$degrees"
done
copy h264-422-rotated.mp4 -i "$folder/h264-422-10bit.mp4" -metadata:s:v rotate=90

npx tsx scripts/describe-video-fixtures.ts "$folder"
