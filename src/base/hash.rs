//! Hashes that name things, and are the same on any machine.

pub fn hash_of<T: AsRef<[u8]>>(inputs: impl IntoIterator<Item = T>) -> String {
    let mut hasher = blake3::Hasher::new();
    for input in inputs {
        hasher
            .update(&(input.as_ref().len() as u64).to_le_bytes())
            .update(input.as_ref());
    }
    hasher.finalize().to_hex()[..32].to_owned()
}
