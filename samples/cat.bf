Copies its input to its output until a zero byte or the end
,
[
  .,
]
