//! Something as it was, and as it is now.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pair<T> {
    pub old: T,
    pub new: T,
}

impl<T> Pair<T> {
    pub fn new(old: T, new: T) -> Self {
        Self { old, new }
    }

    /// The same value on both sides.
    pub fn same(value: T) -> Self
    where
        T: Clone,
    {
        Self::new(value.clone(), value)
    }

    pub fn as_ref(&self) -> Pair<&T> {
        Pair::new(&self.old, &self.new)
    }

    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Pair<U> {
        Pair::new(convert(self.old), convert(self.new))
    }

    /// Combines the two old values, and the two new ones.
    pub fn zip_with<U, V>(self, other: Pair<U>, mut combine: impl FnMut(T, U) -> V) -> Pair<V> {
        Pair::new(combine(self.old, other.old), combine(self.new, other.new))
    }

    pub fn all(self, mut holds: impl FnMut(T) -> bool) -> bool {
        holds(self.old) && holds(self.new)
    }

    pub fn differs(&self) -> bool
    where
        T: PartialEq,
    {
        self.old != self.new
    }

    pub fn texts(self) -> Pair<String>
    where
        T: ToString,
    {
        self.map(|value| value.to_string())
    }
}

impl<T> Pair<Option<T>> {
    /// The two values, if each side has one.
    pub fn both(self) -> Option<Pair<T>> {
        Some(Pair::new(self.old?, self.new?))
    }
}

impl<'a, T> Pair<&'a [T]> {
    /// The item of each list at that side's index.
    pub fn at(self, indices: Pair<usize>) -> Pair<&'a T> {
        self.zip_with(indices, |list, index| &list[index])
    }
}
