use steps/notices
parallel

scenario 'A notice is there for everyone':
  as ann:
    do pinNotice
    visit '/notices?pinned=' + number:
      1 row with words exists
  as ben:
    visit /notices:
      text '#' + number in the row with words exists

-- Only its author and the admin may take a notice down.
scenario 'Who may take it down':
  as ann:
    do pinNotice
  as reader:
    visit /notices:
      text words exists
      on desktop:
        3 links in the navigation exist
      click the button in the row with words
      text words doesNotExist
  examples:
    | reader |
    | ann    |
    | admin  |

scenario 'Nobody else may':
  as ann:
    do pinNotice
  as ben:
    visit /notices:
      0 buttons in the row with words exist

scenario 'A helper signs in too':
  do signIn 'Dana'
  text 'Signed in as Dana' exists
