//! `[buffers]`.

use super::claim::Claim;
use crate::check::bus::opcodes::OpcodeKeys;
use crate::check::checker::Checker;
use crate::check::keys::{Key, key};
use crate::check::notes::notes;
use crate::check::reported::Checked;
use crate::description::{self, At};
use crate::limits;
use crate::model::{Buffer, Header, PageId};
use crate::source::Span;

impl Checker<'_> {
    pub fn buffers(&mut self) {
        for (key, written) in self.description.buffers.iter() {
            if let Ok(buffer) = self.buffer(key, written) {
                let given = written.address.as_ref().or(written.opcode.as_ref());
                self.claims.extend(Claim::buffer(&buffer, given.map_or(key.span, |it| it.span)));
                self.chip.buffers.push(buffer);
            }
        }
        self.chip.buffers.sort_by(|a, b| a.name.cmp(&b.name));
    }

    fn buffer(&mut self, name: &At<String>, written: &description::Buffer) -> Checked<Buffer> {
        let span = name.span;
        if self.is_addressless {
            self.refuse_without_addresses(&[Key { name: "buffers", span: Some(span) }])?;
        }
        let name = self.method_name(name);
        let max_bytes = self.amount(&written.max_bytes, "max_bytes", 1..=limits::BUFFER_BYTES);
        let count = self.optional(&written.count, |this, count| {
            this.amount(count, "count", 1..=limits::BUFFER_COUNT)
        });
        let mut buffer = Buffer {
            name: name?,
            notes: notes(written),
            header: Header::Address,
            page: None,
            address: 0,
            read_address: None,
            access: written.access,
            max_bytes: max_bytes?,
            count: count?,
        };
        self.place_buffer(&mut buffer, written, span)?;
        Ok(buffer)
    }

    fn place_buffer(
        &mut self,
        buffer: &mut Buffer,
        written: &description::Buffer,
        span: Span,
    ) -> Checked<()> {
        let keys = OpcodeKeys {
            opcode: &written.opcode,
            read_opcode: &written.read_opcode,
            opcode_width: &written.opcode_width,
            access: written.access,
        };
        let address_keys = [
            key("address", &written.address),
            key("read_address", &written.read_address),
            key("page", &written.page),
        ];
        if let Some(opcode) = self.opcode(keys, &address_keys)? {
            buffer.header = opcode.header;
            buffer.address = opcode.code;
            buffer.read_address = opcode.read_code;
        } else {
            let page = self.optional(&written.page, Self::buffer_page);
            let address = self.required_address(&written.address, span);
            buffer.read_address = self.optional(&written.read_address, |this, address| {
                this.read_address(address, false, written.access)
            })?;
            buffer.page = page?;
            buffer.address = address?;
        }
        let highest = buffer.address.max(buffer.read_address.unwrap_or(0));
        if let Header::Opcode { bytes } = buffer.header
            && u32::from(highest) + buffer.count.unwrap_or(1) > 1 << (8 * bytes)
        {
            return self.refuse(span, "these buffers run past the last opcode", "correct `count`");
        }
        Ok(())
    }

    fn buffer_page(&mut self, name: &At<String>) -> Checked<PageId> {
        let page = self.find_page(name)?;
        if self.chip.pages[page].count > 1 {
            let hint = "declare each copy that is needed as a page of its own";
            return self.refuse(name.span, "a buffer cannot be on a repeated page", hint);
        }
        Ok(page)
    }
}
