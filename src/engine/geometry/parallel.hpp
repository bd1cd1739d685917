#pragma once

#include <cstddef>
#include <functional>

namespace arcpost {

/// Covers the numbers from 0 up to `count` with calls of `work(first, last)`, on any threads. This is the only way in
/// which the engine reaches them.
void in_parallel(std::size_t count, const std::function<void(std::size_t, std::size_t)>& work);

template <typename Work>
void for_each_index(std::size_t count, const Work& work) {
  in_parallel(count, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) work(i);
  });
}

/// For work so light that a count under `worth_threads` is done before a thread has woken.
template <typename Work>
void for_each_index(std::size_t count, std::size_t worth_threads, const Work& work) {
  if (count >= worth_threads) return for_each_index(count, work);
  for (std::size_t i = 0; i < count; ++i) work(i);
}

}  // namespace arcpost
