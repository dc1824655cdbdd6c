//! The three ROMs of a processor: its instructions, their terms, and its codes.

use itertools::Itertools;

use super::Processor;
use super::program::{Scheduled, Term};
use crate::code::CodeList;
use crate::hdl::{Field, Word, bits_for, numeric, rom};
use crate::support::starts;

pub(super) struct Roms<'a> {
    processor: &'a Processor,
    /// The distinct lists of instructions, and the index of each code's.
    lists: Vec<&'a [Scheduled]>,
    list_of: Vec<usize>,
    /// The address of each list, and then the number of all instructions.
    first_instructions: Vec<usize>,
    /// The same for each code's terms.
    first_terms: Vec<usize>,
    columns: usize,
    words: usize,
    idle_bits: usize,
    terms_bits: usize,
    lifting_bits: usize,
}

fn number(bits: usize, value: usize) -> Field {
    (bits, vec![value])
}

impl<'a> Roms<'a> {
    pub(super) fn new(processor: &'a Processor) -> Self {
        let mut lists: Vec<&[Scheduled]> = Vec::new();
        let find_or_add = |list: &'a [Scheduled]| {
            lists.iter().position(|&known| known == list).unwrap_or_else(|| {
                lists.push(list);
                lists.len() - 1
            })
        };
        let programs = processor.programs.iter();
        let list_of = programs.clone().map(|own| &own.instructions[..]).map(find_or_add).collect();
        let largest = |field: fn(&Scheduled) -> usize| {
            lists.iter().copied().flatten().map(field).max().unwrap_or(0)
        };
        Self {
            processor,
            first_instructions: starts(lists.iter().map(|list| list.len())),
            first_terms: starts(programs.map(|program| program.terms.len())),
            columns: processor.largest(|_, program| program.columns),
            words: processor.largest(|code, _| processor.words(code)),
            idle_bits: bits_for(largest(|own| own.idle)),
            terms_bits: bits_for(largest(|own| own.steps - 1)),
            lifting_bits: bits_for(processor.largest(|code, _| code.lifting)),
            lists,
            list_of,
        }
    }

    /// Returns the number of instructions, and of terms. A ROM has at least one word.
    fn sizes(&self) -> [usize; 2] {
        [&self.first_instructions, &self.first_terms].map(|all| all[all.len() - 1].max(1))
    }

    fn index_bits(&self) -> usize {
        bits_for(self.words - 1)
    }

    fn lane_bits(&self) -> usize {
        bits_for(self.processor.lanes - 1)
    }

    pub(super) fn parameters(&self) -> Vec<(&'static str, String)> {
        let [instructions, terms] = self.sizes();
        numeric([
            ("COLUMNS", self.columns),
            ("WORDS", self.words),
            ("INSTRUCTIONS", instructions),
            ("TERMS", terms),
            ("IDLE_BITS", self.idle_bits),
            ("TERMS_BITS", self.terms_bits),
            ("LIFTING_BITS", self.lifting_bits),
        ])
    }

    pub(super) fn instructions(&self) -> (&'static str, String) {
        let word = |own: &Scheduled, is_last: bool| {
            let flags = [own.accumulates, own.sends, own.stores, own.loads, is_last];
            let fields = vec![
                (1, flags.map(usize::from).into()),
                number(self.idle_bits, own.idle),
                number(self.terms_bits, own.steps - 1),
                number(self.lifting_bits, own.length),
            ];
            Word { fields, comment: own.comment.clone() }
        };
        let words = self.lists.iter().flat_map(|list| {
            list.iter().enumerate().map(move |(index, own)| word(own, index + 1 == list.len()))
        });
        let purpose = [
            "The instructions. Each makes a block column. Its first field has flags, from the top:",
            "  last         It ends its code's program.",
            "  loads        The column is the next bits of the message, and not a sum.",
            "  stores       A later instruction reads it.",
            "  sends        It is the next column of the frame.",
            "  accumulates  Its terms are a sum for each block row, which go to the accumulator.",
            "Its other fields are:",
            "  idle         The cycles to wait before it, until what it reads has been stored.",
            "  last_term    The number of its terms, less 1. They follow those of the one before.",
            "  length       Its bits from here on are zeros, and not sent. With 0, it is whole.",
        ];
        rom::module("circulant_instructions", &purpose, words)
    }

    pub(super) fn terms(&self) -> (&'static str, String) {
        let Processor { programs, lanes, taps, .. } = self.processor;
        let word = |term: &Term| {
            vec![
                number(1, term.is_last.into()),
                (1, term.taps.clone()),
                number(bits_for(self.columns - 1), term.column),
                number(self.index_bits(), term.shift / lanes),
                number(self.lane_bits(), term.shift % lanes),
            ]
        };
        let filler = Term { taps: vec![0; *taps], ..Term::default() };
        let terms = programs.iter().flat_map(|program| &program.terms).pad_using(1, |_| &filler);
        let purpose = [
            "The terms of all sums. Each is a stored block column, rotated. A term's fields are:",
            "  last    It ends its sum.",
            "  taps    Bit t adds the column as rotated by t less than the shift.",
            "  column  The stored column. They are numbered in the order of their instructions.",
            "  shift   The column's bit that comes first, as a word and a lane.",
        ];
        rom::module("circulant_terms", &purpose, terms.map(word))
    }

    pub(super) fn codes(&self, list: &CodeList) -> (&'static str, String) {
        let processor = self.processor;
        let (lanes, [instructions, terms]) = (processor.lanes, self.sizes());
        let word = |(index, code): (usize, &super::CoreCode)| {
            let (words, last_of_run) =
                (processor.words(code), code.accumulator_run.unwrap_or(1) - 1);
            let lengths = list[index].control_lengths().map(|n| number(processor.length_bits(), n));
            let others = [
                number(self.lifting_bits, code.lifting),
                number(self.index_bits(), words - 1),
                number(self.lane_bits(), words * lanes - code.lifting),
                number(bits_for((processor.longest_run() - 1) / lanes), last_of_run / lanes),
                number(self.lane_bits(), last_of_run % lanes),
                number(bits_for(instructions - 1), self.first_instructions[self.list_of[index]]),
                number(bits_for(terms - 1), self.first_terms[index]),
            ];
            let fields = lengths.into_iter().chain(others).collect();
            Word { fields, comment: list[index].standard.name() }
        };
        let purpose = [
            "The codes, by the index that a control word gives. A code's fields are:",
            "  whole_k            The bits of its whole message.",
            "  punctured          The first message bits, which are never sent.",
            "  whole_parity       The parity bits that can be sent.",
            "  lifting            Its lifting size.",
            "  last_index         The words of a block column, less 1.",
            "  spare              The lanes that the last of them leaves.",
            "  last_tile          The word of an accumulator's run that has its last bit.",
            "  last_lane          That bit's lane.",
            "  first_instruction  The address of its program.",
            "  first_term         The address of its terms.",
        ];
        rom::module("circulant_codes", &purpose, processor.codes.iter().enumerate().map(word))
    }
}
