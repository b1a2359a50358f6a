//! PNG, in every colour type and depth.

use image::{ExtendedColorType, ImageEncoder, ImageFormat, codecs::png};

use crate::{Color, Error, ErrorKind, Picture, Result};

/// The picture in the bytes of a PNG file.
pub fn decode_png(bytes: &[u8]) -> Result<Picture> {
    if bytes.is_empty() {
        return Err(Error::invalid("the file is empty").with_help("a PNG picture was expected"));
    }
    let decoded = image::load_from_memory_with_format(bytes, ImageFormat::Png);
    let image = decoded
        .map_err(|cause| Error::invalid(format!("the file is not a whole PNG picture: {cause}")))?
        .into_rgba8();
    let pixels = image
        .pixels()
        .map(|&image::Rgba([red, green, blue, alpha])| Color::rgba(red, green, blue, alpha));
    Picture::new(image.width() as usize, pixels.collect())
}

/// The bytes of a PNG file that holds `picture`.
pub fn encode_png(picture: &Picture) -> Result<Vec<u8>> {
    let channels: Vec<[u8; 4]> = picture.pixels().iter().map(|color| color.channels()).collect();
    let mut bytes = Vec::new();
    // Tile maps repeat exactly, which compresses best unfiltered.
    png::PngEncoder::new_with_quality(
        &mut bytes,
        png::CompressionType::Default,
        png::FilterType::NoFilter,
    )
    .write_image(
        channels.as_flattened(),
        picture.width() as u32,
        picture.height() as u32,
        ExtendedColorType::Rgba8,
    )
    .map_err(|cause| Error::new(ErrorKind::Write, format!("cannot encode the picture: {cause}")))?;
    Ok(bytes)
}
