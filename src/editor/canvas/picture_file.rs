//! Reads a picture for tracing, from its own file or from a document.

use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::ColorImage;
use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageDecoder, ImageError, ImageReader, Rgba, RgbaImage, imageops};

use crate::Control;
use crate::document::PictureData;
use crate::editor::background::task::{BackgroundTask, Interim};

/// These hold a 600 dpi scan of an A4 sheet, and bound the memory that decoding takes.
const MOST_MEGABYTES: u64 = 100;
const MOST_MEGAPIXELS: u64 = 50;
/// A larger picture is scaled down to this many pixels a side, or to what the graphics card takes.
pub(super) const LONGEST_SIDE: u32 = 4096;
/// The quality of the JPEG that stands in for a file that is too large to keep. Thin lines stay clear at it.
const QUALITY: u8 = 80;

/// Reads a PNG or a JPEG, the right way up and at most `side` pixels wide and high.
fn decode(bytes: &[u8], side: u32) -> Result<RgbaImage, String> {
    let explain =
        |error: ImageError| format!("this is no PNG or JPEG picture that can be read ({error})");
    let reader = ImageReader::new(Cursor::new(bytes))
        .with_guessed_format()
        .map_err(|error| error.to_string())?;
    let mut decoder = reader.into_decoder().map_err(explain)?;
    let (width, height) = decoder.dimensions();
    if u64::from(width) * u64::from(height) > MOST_MEGAPIXELS * 1_000_000 {
        return Err(format!(
            "{width} × {height} pixels is past the limit of {MOST_MEGAPIXELS} million"
        ));
    }
    let orientation = decoder.orientation().map_err(explain)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(explain)?;
    if width.max(height) > side {
        image = image.thumbnail(side, side);
    }
    image.apply_orientation(orientation);
    Ok(image.into_rgba8())
}

fn for_screen(bytes: &[u8], side: u32) -> Result<ColorImage, String> {
    let pixels = decode(bytes, side)?;
    let size = [pixels.width() as usize, pixels.height() as usize];
    Ok(ColorImage::from_rgba_unmultiplied(size, &pixels))
}

/// The file as it is or, if it has more than `most` bytes, a smaller JPEG of it on white.
fn to_keep(path: &Path, most: usize) -> Result<Vec<u8>, String> {
    let file = std::fs::metadata(path).map_err(|error| error.to_string())?;
    if !file.is_file() {
        return Err("this is not a file".into());
    }
    if file.len() > MOST_MEGABYTES * 1_000_000 {
        return Err(format!(
            "the file is past the limit of {MOST_MEGABYTES} MB for a picture"
        ));
    }
    let mut bytes = std::fs::read(path).map_err(|error| error.to_string())?;
    if bytes.len() > most {
        let pixels = decode(&bytes, LONGEST_SIDE)?;
        let mut paper = RgbaImage::from_pixel(pixels.width(), pixels.height(), Rgba([255; 4]));
        imageops::overlay(&mut paper, &pixels, 0, 0);
        bytes = Vec::new();
        JpegEncoder::new_with_quality(&mut bytes, QUALITY)
            .encode_image(&DynamicImage::from(paper).into_rgb8())
            .map_err(|error| error.to_string())?;
    }
    if bytes.len() > most {
        return Err(format!(
            "even as a JPEG it is past the limit of {} MB for a picture in a document",
            most / 1_000_000
        ));
    }
    Ok(bytes)
}

/// Reads a picture's file. It gives what the document keeps, and pixels that are at most `side` a side.
pub(super) struct ReadPicture {
    pub path: PathBuf,
    pub side: u32,
}

impl BackgroundTask for ReadPicture {
    type Answer = Result<(PictureData, ColorImage), String>;

    fn run(self, _: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        let bytes = to_keep(&self.path, PictureData::MOST_BYTES)?;
        let image = for_screen(&bytes, self.side)?;
        Ok((PictureData(Arc::new(bytes)), image))
    }
}

/// Decodes a document's picture, to at most `side` pixels a side.
pub(super) struct DecodePicture {
    pub data: PictureData,
    pub side: u32,
}

impl BackgroundTask for DecodePicture {
    type Answer = Result<ColorImage, String>;

    fn run(self, _: &Control, _: Interim<Self::Answer>) -> Self::Answer {
        for_screen(&self.data.0, self.side)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_picture_is_scaled_down_to_fit_and_a_vast_one_is_refused_unread() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("scan.jpg");
        image::RgbImage::new(64, 32).save(&path).unwrap();
        assert_eq!(
            for_screen(&std::fs::read(&path).unwrap(), 16).unwrap().size,
            [16, 8]
        );

        let mut bytes = std::fs::read(&path).unwrap();
        let frame = bytes
            .windows(2)
            .position(|marker| marker == [0xff, 0xc0])
            .unwrap();
        bytes[frame + 5..frame + 9].copy_from_slice(&[0x27, 0x10, 0x27, 0x10]);
        assert_eq!(
            decode(&bytes, 16).unwrap_err(),
            "10000 × 10000 pixels is past the limit of 50 million"
        );
    }

    #[test]
    fn a_file_too_large_to_keep_becomes_a_jpeg_on_white() {
        let folder = tempfile::tempdir().unwrap();
        let (path, mut random) = (folder.path().join("scan.png"), fastrand::Rng::with_seed(1));
        let clear = |_, _| Rgba([random.u8(..), random.u8(..), random.u8(..), 0]);
        RgbaImage::from_fn(64, 32, clear).save(&path).unwrap();
        assert_eq!(to_keep(&path, 20_000), Ok(std::fs::read(&path).unwrap()));
        let kept = decode(&to_keep(&path, 2000).unwrap(), 64).unwrap();
        assert_eq!(kept, RgbaImage::from_pixel(64, 32, Rgba([255; 4])));
        assert!(to_keep(&path, 10).unwrap_err().contains("limit"));
    }
}
