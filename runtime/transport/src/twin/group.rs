//! One transfer over neighbouring registers.

use super::{Interface, Link, twin};
use crate::Error;
use crate::chip::{Chip, tail};
use crate::group::Group;
use crate::state::State;
use crate::value::{Register, read_place};

// `LEN` repeats `G::LEN`, which Rust does not accept as the length of an array.
#[twin(AFIT)]
impl<C: Chip, B: Interface> Link<C, B, 1> {
    /// Reads a group in one transfer, or register by register if the transfer limit is too low.
    pub async fn read_group<G: Group<C>, const LEN: usize>(
        &mut self,
    ) -> Result<G, Error<B::Error>> {
        const { assert!(LEN == G::LEN) };
        let mut bytes = [0; LEN];
        let mut place = read_place::<G::First>(G::First::PLACE);
        let mut done = 0;
        while done < LEN {
            let len = self.next_len::<G>(done);
            let take = |_chip, index: usize, byte| {
                if let Some(slot) = bytes.get_mut(done + index) {
                    *slot = byte;
                }
            };
            self.read(place, len, len, take).await.map_err(Error::Bus)?;
            place = State::<C, 1>::advance(place, len, len);
            done += len;
        }
        Ok(G::decode(&bytes, 0))
    }

    /// Writes a group in one transfer, or register by register if the transfer limit is too low.
    ///
    /// If any of the values would break a rule, none is sent.
    pub async fn write_group<G: Group<C>, const LEN: usize>(
        &mut self,
        values: G,
    ) -> Result<(), Error<B::Error>> {
        const { assert!(LEN == G::LEN) };
        let mut bytes = [0; LEN];
        values.encode(&mut bytes, 0);
        if !G::SHADOWED {
            return self.send_group::<G>(&bytes).await;
        }

        // The shadow takes the new values only when the chip has them.
        let [old_shadow] = *self.state.shadows();
        let permitted = values.stage(&mut self.state, B::KIND);
        let [new_shadow] = *self.state.shadows();
        self.state.set_shadows(old_shadow);
        permitted?;

        let was_stale = self.state.mark_stale();
        self.send_group::<G>(&bytes).await?;
        self.state.restore_stale(was_stale);
        self.state.set_shadows(new_shadow);
        Ok(())
    }

    async fn send_group<G: Group<C>>(&mut self, bytes: &[u8]) -> Result<(), Error<B::Error>> {
        let mut place = G::First::PLACE;
        let mut done = 0;
        while done < G::LEN {
            let len = self.next_len::<G>(done);
            self.write(place, len, len, [tail(bytes, done)]).await.map_err(Error::Bus)?;
            place = State::<C, 1>::advance(place, len, len);
            done += len;
        }
        Ok(())
    }

    /// The data bytes of the next transfer, when `done` bytes of the group have gone.
    #[inline]
    fn next_len<G: Group<C>>(&self, done: usize) -> usize {
        let fits = G::LEN <= self.state.max_data_len(true, 1);
        if fits { G::LEN } else { G::size_at(done) }
    }
}
