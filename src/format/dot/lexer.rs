//! The words and marks of DOT.

use std::ops::Range;

use smol_str::SmolStr;

use crate::base::{Fault, quoted};

#[derive(Clone)]
pub enum Token {
    /// A name, a number or a keyword.
    Word(SmolStr),
    Quoted(SmolStr),
    Html(SmolStr),
    Mark(&'static str),
    End,
}

/// A fault, and the bytes that it is about.
pub type Misread = (Fault, Range<usize>);

impl Token {
    pub fn is_keyword(&self, keyword: &str) -> bool {
        matches!(self, Self::Word(word) if word.eq_ignore_ascii_case(keyword))
    }

    pub fn description(&self) -> String {
        match self {
            Self::Word(text) | Self::Quoted(text) | Self::Html(text) => quoted(text),
            Self::Mark(mark) => quoted(mark),
            Self::End => "the end of the file".to_owned(),
        }
    }
}

pub struct Lexer<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn unclosed(&self, what: &str, help: &str) -> Misread {
        (Fault::new(format!("this {what} is never closed"), help), self.offset..self.offset + 1)
    }

    fn skip_blanks(&mut self) -> Result<(), Misread> {
        loop {
            self.offset = self.text.len() - self.rest().trim_ascii_start().len();
            let rest = self.rest();
            if rest.starts_with("//") || rest.starts_with('#') {
                self.offset += rest.find(['\n', '\r']).unwrap_or(rest.len());
            } else if let Some(comment) = rest.strip_prefix("/*") {
                self.offset +=
                    comment.find("*/").ok_or_else(|| self.unclosed("comment", "end it with */"))?
                        + 4;
            } else {
                return Ok(());
            }
        }
    }

    pub fn token(&mut self) -> Result<(Token, Range<usize>), Misread> {
        const MARKS: [&str; 11] = ["->", "--", "{", "}", "[", "]", "=", ";", ",", ":", "+"];
        self.skip_blanks()?;
        let (start, rest) = (self.offset, self.rest());
        let token = if let Some(mark) = MARKS.into_iter().find(|mark| rest.starts_with(mark)) {
            self.offset += mark.len();
            Token::Mark(mark)
        } else {
            match rest.chars().next() {
                None => Token::End,
                Some('"') => self.quoted()?,
                Some('<') => self.html()?,
                Some(first) => self.word(first)?,
            }
        };
        Ok((token, start..self.offset))
    }

    fn word(&mut self, first: char) -> Result<Token, Misread> {
        let is_number = first.is_ascii_digit() || matches!(first, '.' | '-');
        let is_part = |letter: char| {
            letter.is_ascii_alphanumeric()
                || letter == '_'
                || !letter.is_ascii()
                || (is_number && letter == '.')
        };
        let unsigned = self.rest().strip_prefix('-').unwrap_or(self.rest());
        let length = self.rest().len() - unsigned.trim_start_matches(is_part).len();
        let word = &self.rest()[..length];
        if word.is_empty() || (is_number && !word.contains(|letter: char| letter.is_ascii_digit()))
        {
            let message = format!("{} cannot stand here", quoted(&first.to_string()));
            let help = "put a name or a value that has such signs in double quotes";
            return Err((Fault::new(message, help), self.offset..self.offset + first.len_utf8()));
        }
        self.offset += length;
        Ok(Token::Word(word.into()))
    }

    /// A backslash only escapes a quote or a line break. The others are left for labels.
    fn quoted(&mut self) -> Result<Token, Misread> {
        let (mut text, mut letters) = (String::new(), self.rest()[1..].chars());
        while let Some(letter) = letters.next() {
            match letter {
                '"' => {
                    self.offset = self.text.len() - letters.as_str().len();
                    return Ok(Token::Quoted(text.into()));
                }
                '\\' if letters.as_str().starts_with("\r\n") => _ = letters.nth(1),
                '\\' => match letters.next() {
                    Some('"') => text.push('"'),
                    Some('\n') | None => {}
                    Some(other) => text.extend(['\\', other]),
                },
                '\r' => {}
                _ => text.push(letter),
            }
        }
        Err(self.unclosed("quote", "close it; inside quotes, write a quote as \\\""))
    }

    fn html(&mut self) -> Result<Token, Misread> {
        let mut depth = 0_usize;
        for (index, mark) in self.rest().match_indices(['<', '>']) {
            depth = if mark == "<" { depth + 1 } else { depth - 1 };
            if depth == 0 {
                let token = Token::Html(self.rest()[1..index].into());
                self.offset += index + 1;
                return Ok(token);
            }
        }
        Err(self.unclosed("<", "close it with >; in its text, write &lt; and &gt;"))
    }
}
