//! Turning a stream in any encoding into UTF-8, without waiting for its end.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_16BE, UTF_16LE};

const BUFFER_BYTES: usize = 1 << 16;

/// Stands for bytes that cannot be decoded, and spoils just their line. With
/// the usual replacement character, different labels could become equal.
pub const UNDECODABLE: char = '\0';

/// Decodes by the byte-order mark, else as `chosen`. Without either, the bytes
/// pass unchanged unless they look like UTF-16.
pub fn to_utf_8(
    mut source: impl Read + Send + 'static,
    chosen: Option<&'static Encoding>,
) -> io::Result<Box<dyn BufRead + Send>> {
    let mut head = Vec::new();
    source.by_ref().take(3).read_to_end(&mut head)?;
    let unmarked = match head[..] {
        [1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    };
    let marked = Encoding::for_bom(&head).map(|(encoding, _)| encoding);
    let source = BufReader::with_capacity(BUFFER_BYTES, Cursor::new(head).chain(source));
    let Some(encoding) = marked.or(chosen).or(unmarked) else {
        return Ok(Box::new(source));
    };
    let transcoder = Transcoder {
        source,
        decoder: Some(encoding.new_decoder_with_bom_removal()),
    };
    Ok(Box::new(BufReader::with_capacity(BUFFER_BYTES, transcoder)))
}

struct Transcoder<R> {
    source: R,
    /// Gone once the source has ended.
    decoder: Option<Decoder>,
}

/// Only read through a `BufReader`, whose buffer has room for any character.
impl<R: BufRead> Read for Transcoder<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let bytes = self.source.fill_buf()?;
            let is_last = bytes.is_empty();
            let room = out.len() - 1;
            let (result, read, mut written) =
                decoder.decode_to_utf8_without_replacement(bytes, &mut out[..room], is_last);
            self.source.consume(read);
            if let DecoderResult::Malformed(..) = result {
                out[written] = UNDECODABLE as u8;
                written += 1;
            }
            if is_last {
                self.decoder = None;
            }
            if written > 0 {
                return Ok(written);
            }
        }
        Ok(0)
    }
}
