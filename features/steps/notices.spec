use account

-- Pins a notice that no other test has, and remembers its `words` and its `number`. It is taken down when the test ends.
define pinNotice:
  remember unique as mark
  remember 'Bike for sale ' + mark as words
  visit /tasks:
    do goTo 'Notices'
    fill field 'New notice' words
    click button 'Pin'
    remember number in text of the status as number
  afterwards:
    send post '/notices' form 'remove=' + number
