//! Calls of the methods of standard traits, which a method of the chip's own can hide.

/// Calls of the methods that the standard library gives to any type.
pub fn methods_of_every_type(name: &str) -> Vec<String> {
    let calls = [
        "let _: T = <T>::from(any::<T>());",
        "let _: T = <T>::into(any());",
        "let _: Result<T, _> = <T>::try_from(any::<T>());",
        "let _: Result<T, _> = <T>::try_into(any());",
        "let _: &T = <T>::borrow(any());",
        "let _: &mut T = <T>::borrow_mut(any());",
        "let _: std::any::TypeId = <T>::type_id(any());",
    ];
    for_type(&calls, name)
}

/// Calls of the methods of the traits that a register's value implements.
pub fn methods_of_values(name: &str) -> Vec<String> {
    let calls = [
        "let _: T = <T>::default();",
        "let _: T = <T>::clone(any());",
        "let _: T = <T>::to_owned(any());",
        "let _: bool = <T>::eq(any(), any());",
        "let _: fmt::Result = <T>::fmt(any(), any());",
    ];
    for_type(&calls, name)
}

/// Drops the call of a trait's method that the chip's own `method` hides already.
pub fn drop_hidden(calls: &mut Vec<String>, method: &str) {
    calls.retain(|call| !call.contains(&format!(">::{method}(")));
}

/// The calls with `name` in place of the type `T`.
fn for_type(calls: &[&str], name: &str) -> Vec<String> {
    let fill = |call: &&str| {
        let mut call = call.replace("T =", &format!("{name} ="));
        call = call.replace("<T>", &format!("<{name}>"));
        call.replace("<T,", &format!("<{name},"))
    };
    calls.iter().map(fill).collect()
}
