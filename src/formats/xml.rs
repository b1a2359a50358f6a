//! Reads XML elements and attributes, with errors that point at the place.

use std::str::FromStr;

use crate::{Error, Location, Result};

/// A parsed file.
pub(crate) struct Xml<'a> {
    document: roxmltree::Document<'a>,
    name: &'a str,
}

impl<'a> Xml<'a> {
    /// Parses the text of the file called `name`.
    pub(crate) fn parse(text: &'a str, name: &'a str) -> Result<Self> {
        let document = roxmltree::Document::parse(text).map_err(|fault| {
            let place = || {
                Location::in_text(name, text, fault.pos().row as usize, fault.pos().col as usize)
            };
            Error::invalid(format!("this is not valid XML: {fault}")).at(place)
        })?;
        Ok(Self { document, name })
    }

    /// The outermost element, which must be called `tag`.
    pub(crate) fn root(&self, tag: &str) -> Result<Element<'_>> {
        let root = Element { node: self.document.root_element(), file: self.name };
        if root.tag() == tag {
            Ok(root)
        } else {
            Err(root.refuse(format!("the file should start with <{tag}>, not <{}>", root.tag())))
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Element<'a> {
    node: roxmltree::Node<'a, 'a>,
    file: &'a str,
}

impl<'a> Element<'a> {
    pub(crate) fn tag(self) -> &'a str {
        self.node.tag_name().name()
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Self> {
        self.node
            .children()
            .filter(roxmltree::Node::is_element)
            .map(move |node| Self { node, ..self })
    }

    pub(crate) fn all(self, tag: &'a str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.tag() == tag)
    }

    /// The `item` elements inside the `list` elements here.
    pub(crate) fn listed(self, list: &'a str, item: &'a str) -> impl Iterator<Item = Self> {
        self.all(list).flat_map(move |list| list.all(item))
    }

    pub(crate) fn location(self) -> Location {
        self.location_at(self.node.range().start)
    }

    fn location_at(self, offset: usize) -> Location {
        let (document, place) = (self.node.document(), self.node.document().text_pos_at(offset));
        Location::in_text(self.file, document.input_text(), place.row as usize, place.col as usize)
    }

    pub(crate) fn refuse(self, message: impl Into<String>) -> Error {
        Error::invalid(message).at(|| self.location())
    }

    /// Places an error at the value of an attribute, unless it has a better place.
    pub(crate) fn blame(self, attribute: &str, error: Error) -> Error {
        let value =
            self.node.attribute_node(attribute).map(|attribute| attribute.range_value().start);
        error.at(|| value.map_or_else(|| self.location(), |offset| self.location_at(offset)))
    }

    pub(crate) fn text(self, attribute: &str) -> Option<&'a str> {
        self.node.attribute(attribute)
    }

    pub(crate) fn require(self, attribute: &str) -> Result<&'a str> {
        self.text(attribute).ok_or_else(|| {
            self.refuse(format!("<{}> needs the attribute `{attribute}`", self.tag()))
        })
    }

    /// Parses an attribute if it is there. The error says that it should be `wanted`.
    pub(crate) fn parse<T: FromStr>(self, attribute: &str, wanted: &str) -> Result<Option<T>> {
        let parse = |text: &str| {
            let error =
                || Error::invalid(format!("`{attribute}` needs {wanted}, but has `{text}`"));
            text.trim().to_lowercase().parse().map_err(|_| self.blame(attribute, error()))
        };
        self.text(attribute).map(parse).transpose()
    }

    pub(crate) fn flag(self, attribute: &str) -> Result<Option<bool>> {
        self.parse(attribute, "`True` or `False`")
    }

    pub(crate) fn count(self, attribute: &str) -> Result<Option<usize>> {
        self.parse(attribute, "a whole number that is not negative")
    }
}
