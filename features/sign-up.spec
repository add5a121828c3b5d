use steps/account
tags desktop-only
parallel

-- An account works once its owner has followed the link in a mail.
scenario 'Signing up':
  do signUp who
  email to address with subject 'Confirm your account' exists
  follow link 'Confirm' in email to address
  text 'Signed in as ' + who exists
  url doesNotContain 'token'
  examples:
    | who         |
    | Ann         |
    | Zoë O'Brien |

scenario 'A name that is taken gets no mail':
  do signUp 'Admin'
  text 'That name is taken' exists
  email to address doesNotExist
