//! Draws a picture with half blocks: each character is one dot above another.

use std::io::Write;
use std::ops::Range;

use kaotrans::host::Picture;

type Colour = [u8; 3];

/// What is on the screen, so that only changes have to be sent.
#[derive(Default)]
pub(super) struct Canvas {
    /// The rows and columns of the screen, and the width and height of the picture in dots.
    shape: [usize; 4],
    /// The upper and the lower colour of each character.
    cells: Vec<Option<[Colour; 2]>>,
    escapes: Vec<u8>,
}

/// The pixels that each of so many dots covers.
fn shares(pixels: usize, dots: usize) -> Vec<Range<usize>> {
    let start = |dot: usize| dot * pixels / dots;
    (0..dots).map(|dot| start(dot)..start(dot + 1).max(start(dot) + 1)).collect()
}

fn mean(picture: &Picture, rows: &Range<usize>, columns: &Range<usize>) -> Colour {
    let mut sums = [0; 3];
    for row in rows.clone() {
        for pixel in &picture.pixels[row * picture.width..][columns.clone()] {
            sums = [0, 1, 2].map(|part| sums[part] + usize::from(pixel[part]));
        }
    }
    sums.map(|sum| (sum / (rows.len() * columns.len())) as u8)
}

fn push_colour(escapes: &mut Vec<u8>, start: &[u8], colour: Colour) {
    escapes.extend_from_slice(start);
    for part in colour {
        let digits = [b';', b'0' + part / 100, b'0' + part / 10 % 10, b'0' + part % 10];
        escapes.push(digits[0]);
        escapes.extend_from_slice(&digits[1 + usize::from(part < 100) + usize::from(part < 10)..]);
    }
    escapes.push(b'm');
}

impl Canvas {
    /// The picture is as large as fits, keeps its shape, and stands in the middle.
    pub(super) fn draw(&mut self, picture: &Picture, size: [u16; 2]) -> &[u8] {
        let [rows, columns] = size.map(usize::from);
        let picture_height = picture.pixels.len() / picture.width;
        let width = columns.min(picture.width * 2 * rows / picture_height).max(1);
        let height = (2 * rows).min(picture_height * columns / picture.width).max(1);
        self.escapes.clear();
        if self.shape != [rows, columns, width, height] {
            self.shape = [rows, columns, width, height];
            self.cells = vec![None; width * height.div_ceil(2)];
            self.escapes.extend_from_slice(b"\x1B[0m\x1B[2J");
        }
        let (across, down) = (shares(picture.width, width), shares(picture_height, height));
        let (top, left) = ((rows - down.len().div_ceil(2)) / 2, (columns - width) / 2);
        let mut pen = [None; 2];
        for (row, (halves, cells)) in down.chunks(2).zip(self.cells.chunks_mut(width)).enumerate() {
            let mut cursor = None;
            for (column, (share, cell)) in across.iter().zip(cells).enumerate() {
                let dot = |half: usize| {
                    halves.get(half).map_or([0; 3], |rows| mean(picture, rows, share))
                };
                let [upper, lower] = [dot(0), dot(1)];
                if cell.replace([upper, lower]) == Some([upper, lower]) {
                    continue;
                } else if cursor.replace(column + 1) != Some(column) {
                    _ = write!(self.escapes, "\x1B[{};{}H", top + row + 1, left + column + 1);
                }
                if upper != lower && pen[0].replace(upper) != Some(upper) {
                    push_colour(&mut self.escapes, b"\x1B[38;2", upper);
                }
                if pen[1].replace(lower) != Some(lower) {
                    push_colour(&mut self.escapes, b"\x1B[48;2", lower);
                }
                self.escapes.extend_from_slice(if upper == lower { " " } else { "▀" }.as_bytes());
            }
        }
        if pen != [None; 2] {
            self.escapes.extend_from_slice(b"\x1B[0m");
        }
        &self.escapes
    }
}
